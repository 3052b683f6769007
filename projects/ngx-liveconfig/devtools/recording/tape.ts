import { ConfigEvent, ConfigSnapshot } from 'ngx-liveconfig/core';
import { ɵEngine } from 'ngx-liveconfig/internal';

type Hooks = ɵEngine['hooks'] extends Iterable<infer Item> ? Item : never;

/** A source of templates, as its plugin describes it. */
export type TemplateHook = NonNullable<Hooks['templates']>[number];

/** A change of the client: an event, an evaluation by one source of templates, or neither. */
export interface Moment {
  readonly at: number;
  readonly fetched: ConfigSnapshot;
  readonly event?: ConfigEvent;
  readonly template?: TemplateHook;
  readonly evaluation?: unknown;
}

/** Keeps what happens until a lazy chunk is there to make sense of it. */
export interface Tape {
  readonly templates: readonly TemplateHook[];
  /** Gives the one listener every moment so far, and then each as it comes. */
  play(listener: (moment: Moment) => void): void;
}

export function startTape({ hooks, state, now, events$, changes$ }: ɵEngine): Tape {
  const templates = [...hooks].flatMap(({ templates = [] }) => templates);
  const kept: Moment[] = [];
  let hear: (moment: Moment) => void = (moment) => kept.push(moment);
  const note = (what?: Partial<Moment>): void =>
    hear({ at: now(), fetched: state().fetched, ...what });

  events$.subscribe((event) => note({ event }));
  changes$.subscribe(() => note());
  for (const template of templates)
    template.evaluation$.subscribe((evaluation) => note({ template, evaluation }));

  return {
    templates,
    play(listener) {
      hear = listener;
      kept.splice(0).forEach(listener);
    },
  };
}
