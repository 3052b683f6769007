import { Signal, signal } from '@angular/core';
import { ConfigSnapshot } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import type { CompiledTemplate, ResolvedTemplate } from 'ngx-liveconfig/targeting';
import { Observable } from 'rxjs';
import type { Moment, TemplateHook } from './tape';

/** A template, and its answer for the user. */
export interface Evaluation {
  readonly compiled: CompiledTemplate;
  readonly resolved: ResolvedTemplate;
  /** The variants that the user keeps. */
  readonly variants: Readonly<Record<string, string>>;
}

/** What is known of one source of templates. */
export interface Provenance {
  readonly sourceName?: string;
  readonly latest: Signal<Evaluation | undefined>;
  /** The evaluation that made a snapshot, if this launch has seen it. */
  readonly of: (snapshot: ConfigSnapshot) => Evaluation | undefined;
}

/**
 * Notes which evaluation made each fetched snapshot. The latest one cannot explain the active
 * layer, which may be older: it may be pinned, rolled back or waiting to be replaced.
 */
export function recordProvenance(source: TemplateHook, moments$: Observable<Moment>): Provenance {
  const { sourceName, valuesIn } = source;
  const latest = signal<Evaluation | undefined>(undefined);
  // By `meta`, since the active layer is a copy of its snapshot once an immediate key has moved on.
  const makers = new WeakMap<object, Evaluation>();
  let evaluation: Evaluation | undefined;
  let seen: ConfigSnapshot | undefined;

  function review(fetched: ConfigSnapshot): void {
    const { meta } = (seen = fetched);
    const values = valuesIn(seen);
    if (!meta || !values || !evaluation) return;
    const made = evaluation.resolved.values;
    const names = Object.keys(values);
    // The routes of a combination may leave names out.
    const isWhole =
      names.length === Object.keys(made).length || (sourceName !== undefined && !makers.has(meta));
    if (isWhole && names.every((name) => values[name] === ɵjson.own(made, name))) {
      makers.set(meta, evaluation);
    }
  }

  moments$.subscribe((moment) => {
    if (moment.template === source) {
      evaluation = moment.evaluation as Evaluation | undefined;
      review(moment.fetched);
      latest.set(evaluation);
    } else if (moment.fetched !== seen) review(moment.fetched);
  });
  return { sourceName, latest, of: ({ meta }) => meta && makers.get(meta) };
}
