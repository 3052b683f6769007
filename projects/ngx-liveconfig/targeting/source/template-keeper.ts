import {
  ConfigError,
  ConfigSource,
  SourceRequest,
  SourceSnapshot,
  ɵaskSource,
  ɵConfigHost,
  ɵisLater,
  ɵtoSnapshot,
} from 'ngx-liveconfig/core';
import { HeldTemplate, HoldTemplate, StoredTemplate } from './held-template';

/** One client's template: fetched from the inner source, and kept in storage. */
export class TemplateKeeper {
  readonly #host: ɵConfigHost;
  readonly #source: ConfigSource;
  readonly #hold: HoldTemplate;
  #save?: ReturnType<ɵConfigHost['openRecord']>['save'];
  #held?: HeldTemplate;
  #answers = 0;
  #reportedId?: string;

  constructor(host: ɵConfigHost, source: ConfigSource, hold: HoldTemplate) {
    this.#host = host;
    this.#source = source;
    this.#hold = hold;
  }

  /** The template, unless it is another user's. */
  get(): HeldTemplate | undefined {
    const { sync } = this.#host;
    const owner = this.#held?.owner;
    if (owner === undefined || owner === sync.owner()) return this.#held;
    // An app without an id may be about to name that user, once its sign-in has been restored.
    if (sync.context().id || this.#answers) this.#save?.((this.#held = undefined));
    return undefined;
  }

  async fetch(request: SourceRequest): Promise<HeldTemplate> {
    const { now, sync } = this.#host;
    const { perContext } = this.#source;
    const known = this.get();
    const askedAt = now();
    const marker = !perContext || request.marker === known?.id ? known?.marker : undefined;
    const source = request.ɵshare?.(this.#source) ?? this.#source;
    const result = await ɵaskSource(source, { ...request, marker });
    let held = result && 'unchanged' in result && known;
    if (!held) {
      const { values: template, version } = ɵtoSnapshot(result as SourceSnapshot);
      const owner = perContext ? sync.owner() : undefined;
      held = await this.#hold({
        template,
        version,
        owner,
        marker: (result as SourceSnapshot).marker,
        at: now(),
      });
    }
    request.signal.throwIfAborted();
    this.#answers++;
    this.#held = held;
    const stored: StoredTemplate = {
      template: held.template,
      version: held.version,
      owner: held.owner,
      marker: held.marker,
      at: now(),
      askedAt,
    };
    this.#save?.(stored, (theirs) => ɵisLater((theirs as StoredTemplate).askedAt, askedAt, now()));
    this.#report(held);
    return held;
  }

  /** Reads the stored template. `onHeld` follows if there is one, however late storage answers. */
  async load(onHeld: () => void): Promise<void> {
    const { options, now, openRecord } = this.#host;
    if (options.loadMode === 'remote-only') return;
    const answers = this.#answers;
    let compiling: Promise<void> | undefined;
    const record = openRecord('template', (data) => {
      const stored = data as StoredTemplate;
      if (typeof (stored.version ?? '') !== 'string' || !Number.isFinite(stored.at))
        throw new TypeError();
      const template = ɵtoSnapshot({ values: stored.template }).values;
      if (Math.abs(now() - stored.at) > (options.maxCacheAge ?? Infinity)) return;
      compiling = this.#hold({ ...stored, template }).then(
        (held) => {
          // Whatever has been fetched meanwhile is newer.
          if (this.#answers !== answers) return;
          this.#held = held;
          onHeld();
        },
        // Without the pattern engine, as may happen offline, the cached values simply stay.
        () => undefined,
      );
    });
    this.#save = record.save;
    await record.loaded;
    await compiling;
  }

  #report({ id, compiled }: HeldTemplate): void {
    if (id === this.#reportedId) return;
    this.#reportedId = id;
    for (const { severity, message, hint } of compiled.issues) {
      if (severity !== 'error') continue;
      const error = new ConfigError('invalid-template', `${message} ${hint}`);
      this.#host.publishSoon({ type: 'source-issue', error });
    }
  }
}
