import { ConfigError } from 'ngx-liveconfig/core';
import {
  PreferencesBackend,
  PreferencesRequest,
  PreferenceWrite,
} from 'ngx-liveconfig/preferences';
import { VirtualClock } from './virtual-clock';

/** What happens to one request: time on the way there and back, and a failure before or after it. */
export interface Fate {
  there?: number;
  back?: number;
  status?: number;
  retryAfter?: number;
  losesAnswer?: boolean;
}

/** A backend that keeps each user's values, and ignores a write that is not its device's latest. */
export class PreferencesServer implements PreferencesBackend {
  readonly users = new Map<string, Record<string, unknown>>();
  /** Every request, as `USER load` or `USER NAME=VALUE`. */
  readonly requests: string[] = [];
  fate: (request: string) => Fate = () => ({});
  private readonly sequences = new Map<string, number>();

  constructor(private readonly clock: VirtualClock) {}

  get saves() {
    return this.requests.filter((request) => request.includes('='));
  }

  load({ userId: user }: PreferencesRequest) {
    return this.handle(`${user} load`, () => ({ ...this.users.get(user) }));
  }

  save({ name, value, device, sequence }: PreferenceWrite, { userId: user }: PreferencesRequest) {
    return this.handle(`${user} ${name}=${JSON.stringify(value)}`, () => {
      const key = JSON.stringify([user, name, device]);
      if (sequence <= (this.sequences.get(key) ?? 0)) return;
      this.sequences.set(key, sequence);
      this.users.set(user, { ...this.users.get(user), [name]: value });
    });
  }

  private async handle<T>(request: string, work: () => T): Promise<T> {
    this.requests.push(request);
    const { there, back, status, retryAfter, losesAnswer } = this.fate(request);
    const wait = (delay?: number) =>
      delay && new Promise<void>((resolve) => this.clock.schedule(resolve, delay));
    await wait(there);
    if (status) throw new ConfigError('http-status', `Answered ${status}.`, { status, retryAfter });
    const answer = work();
    await wait(back);
    if (losesAnswer) throw new Error('Connection reset');
    return answer;
  }
}
