import {
  ConfigError,
  ConfigSource,
  ConfigValues,
  SourceRequest,
  SourceResult,
} from 'ngx-liveconfig/core';
import { VirtualClock } from './virtual-clock';

/** A source whose values, speed and health a test sets. An answer is fixed when it is asked for. */
export class FakeBackend implements ConfigSource {
  readonly requests: SourceRequest[] = [];
  values: ConfigValues | ((request: SourceRequest) => ConfigValues) = {};
  version?: string;
  error?: unknown;
  latency = 0;
  perContext = false;

  constructor(private readonly clock: VirtualClock) {}

  failWith(status: number, retryAfter?: number) {
    this.error = new ConfigError('http-status', `Answered ${status}.`, { status, retryAfter });
  }

  async fetch(request: SourceRequest): Promise<SourceResult> {
    this.requests.push(request);
    const { error, version, latency } = this;
    const values = typeof this.values === 'function' ? this.values(request) : this.values;
    if (latency) {
      await new Promise<void>((resolve) => {
        if (latency < Infinity) this.clock.schedule(resolve, latency);
      });
    }
    if (error) throw error;
    return { values, version };
  }
}
