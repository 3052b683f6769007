import { ConfigError, ConfigSource } from 'ngx-liveconfig/core';
import { ɵEngine, ɵio, ɵjson } from 'ngx-liveconfig/internal';
import { loadCompiler } from '../template/compile-template';
import { HeldTemplate, HoldTemplate, StoredTemplate } from './held-template';
import { inexactValues } from './inexact-values';
import { takeUrgentValues } from './urgent-values';

export type TemplateRequest = Parameters<ɵEngine['source']['fetch']>[0];

/** One source's template in one client: fetched from the inner source, and kept in storage. */
export class TemplateKeeper {
  readonly #engine: ɵEngine;
  readonly #source: ConfigSource;
  readonly #hold: HoldTemplate;
  readonly #owner: Parameters<ɵEngine['openRecord']>[2];
  #save?: ReturnType<ɵEngine['openRecord']>['save'];
  #held?: HeldTemplate;
  /** Compiles a stored template that is waiting for a lazy chunk. */
  #restore?: () => Promise<void>;
  #answers = 0;
  #reportedId?: string;
  #hasSeenUser = false;

  constructor(engine: ɵEngine, source: ConfigSource, hold: HoldTemplate) {
    this.#engine = engine;
    this.#source = source;
    this.#hold = hold;
    this.#owner = engine.state().owner;
  }

  /** The template, unless it is another user's. */
  get(): HeldTemplate | undefined {
    const { owner, context } = this.#engine.state();
    // An adopted template that names no user goes to the first one whom the app names.
    if (this.#held && this.#source.perContext && context.id)
      this.#held = { ...this.#held, owner: this.#held.owner ?? owner.user };
    const user = this.#held?.owner;
    this.#hasSeenUser ||= !!context.id;
    if (user === undefined || user === owner.user) return this.#held;
    // An app without an id may be about to name that user, once its sign-in has been restored.
    if (this.#hasSeenUser || this.#answers) {
      this.#held = undefined;
      // Another tab may have stored the new user's.
      this.#save?.((theirs) =>
        (theirs as StoredTemplate | undefined)?.owner === owner.user ? null : undefined,
      );
    }
    return undefined;
  }

  /** Gives only the sequence of a template that the client is going to hold off as older. */
  async fetch(request: TemplateRequest): Promise<HeldTemplate | number> {
    const { now, state } = this.#engine;
    const { perContext } = this.#source;
    // The compiler comes down beside the template. If it fails, compiling says so below.
    loadCompiler().catch(() => undefined);
    void this.#restore?.();
    const known = this.get();
    const askedAt = now();
    const marker = !perContext || request.marker === known?.id ? known?.marker : undefined;
    const source = request.ɵshare?.(this.#source) ?? this.#source;
    const same = known && { values: known.template };
    const answer = await ɵio.askSource(source, { ...request, marker }, same);
    let held = known;
    if (!held || answer !== same) {
      const { values: template, marker, version } = answer;
      const owner = perContext ? state().owner.user : undefined;
      held = await this.#hold({
        template,
        version: version?.toString(),
        owner,
        marker,
        at: now(),
      }).catch((error: ConfigError) => {
        if (error.code === 'network' && !request.signal.aborted)
          takeUrgentValues(this.#engine, answer);
        throw error;
      });
      held = { ...held, sequence: answer.sequence ?? (Number(held.compiled.version) || undefined) };
    }
    request.signal.throwIfAborted();
    if (held.id !== this.#reportedId) {
      const { issues = [], written } = answer.meta ?? {};
      for (const message of [issues, inexactValues(held.template, written)].flat())
        this.#tell(String(message));
    }
    const { template, version, owner, sequence } = held;
    const isOrdered = !perContext || request.marker !== undefined;
    if (isOrdered && ɵio.heldOff(state().sync, { at: now(), sequence })) return sequence!;
    this.#answers++;
    this.#restore = undefined;
    this.#held = held;
    const stored: StoredTemplate = {
      ...{ template, version, owner, sequence, askedAt },
      marker: held.marker,
      at: now(),
    };
    this.#save?.((data) => {
      const theirs = data as StoredTemplate | undefined;
      // A tab that never saw the newer version takes a lagging edge's answer for news.
      const isOlder =
        theirs && !perContext && ɵio.heldOff({ ...theirs, doubtedAt: theirs.at }, stored);
      return isOlder || ɵio.isLater(theirs?.askedAt, askedAt, now()) ? null : stored;
    });
    this.#report(held);
    return held;
  }

  /** Reads the stored template. `onHeld` follows if there is one, however late storage answers. */
  async load(onHeld: () => void): Promise<void> {
    const { options, now, openRecord } = this.#engine;
    if (options.loadMode === 'remote-only') return;
    const answers = this.#answers;
    let compiling: Promise<void> | undefined;
    const record = openRecord(
      'template',
      (data, isAdopted) => {
        const stored = data as StoredTemplate;
        if (typeof (stored.version ?? '') !== 'string' || !Number.isFinite(stored.at))
          throw new TypeError();
        const template = ɵjson.toSnapshot({ values: stored.template }).values;
        if (Math.abs(now() - stored.at) > (options.maxCacheAge ?? Infinity)) return;
        // An adopted record may have come from another address.
        const marker = isAdopted ? undefined : stored.marker;
        const restore = async (): Promise<void> => {
          this.#restore = undefined;
          const held = await this.#hold({ ...stored, template, marker }).catch((error: unknown) =>
            this.#putOff(restore, error),
          );
          // Whatever has been fetched meanwhile is newer.
          if (!held || this.#answers !== answers) return;
          this.#held = held;
          onHeld();
        };
        compiling = restore();
      },
      this.#owner,
    );
    this.#save = record.save;
    await record.loaded;
    await compiling;
  }

  /** Without a lazy chunk, as may happen offline, the cached values stay until a fetch tries again. */
  #putOff(restore: () => Promise<void>, error: unknown): undefined {
    if (!(error instanceof ConfigError) || error.code !== 'network') return;
    this.#restore = restore;
    this.#engine.publishSoon({ type: 'source-issue', error });
  }

  #report({ id, compiled }: HeldTemplate): void {
    if (id === this.#reportedId) return;
    this.#reportedId = id;
    for (const { severity, message, hint } of compiled.issues) {
      if (severity === 'error') this.#tell(`${message} ${hint}`);
    }
  }

  #tell(message: string): void {
    const error = new ConfigError('invalid-template', message);
    this.#engine.publishSoon({ type: 'source-issue', error });
  }
}
