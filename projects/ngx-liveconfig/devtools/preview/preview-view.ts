import { DOCUMENT } from '@angular/common';
import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import { ɵjson, ɵkeys, ɵshareOf } from 'ngx-liveconfig/internal';
import { branchOf, refusalOf } from '../keys/key-row';
import { partialShare, Share, shareReason } from '../keys/rollout';
import { toLine } from '../panel/format';
import { Inspector } from '../panel/inspector';
import { Pager, Pages } from '../panel/pager';
import type { Evaluation } from '../recording/provenance';
import { toContext } from './context-draft';
import { ContextForm } from './context-form';
import { Preview } from './preview';

// Some browsers read the file only after the click has been handled.
const DOWNLOAD_TIME = 10_000;

@Component({
  selector: 'rc-devtools-preview',
  imports: [ContextForm, Pager],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'split stacking' },
  templateUrl: './preview-view.html',
})
export class PreviewView {
  readonly #inspector = inject(Inspector);
  readonly #engine = this.#inspector.engine;
  readonly #document = inject(DOCUMENT);

  protected readonly preview = inject(Preview);
  protected readonly query = signal('');
  protected readonly onlyDifferences = signal(false);

  protected readonly pages = new Pages(
    computed(() => {
      const [actual, result] = [this.preview.actual(), this.preview.result()];
      if (!actual || !result) return [];
      const query = this.query().trim().toLowerCase();
      const { id } = this.preview.draft().fields;
      const { now = this.#engine.now() } = toContext(this.preview.draft(), this.#engine.now());
      return result.compiled.parameters
        .map(({ name }) => {
          const { value, share } = this.#read(result, name, (at) => at <= now, id);
          const isInForce = (at: number): boolean => this.#engine.isInForce(at, name);
          const real = this.#read(actual, name, isInForce, this.#inspector.context().id);
          return { name, value, share, differs: value !== real.value };
        })
        .filter(({ differs }) => differs || !this.onlyDifferences())
        .filter(({ name, value = '' }) => `${name}\n${value}`.toLowerCase().includes(query));
    }),
    () => [this.query(), this.onlyDifferences()],
  );

  protected readonly lines = computed(() =>
    this.pages.items().map(({ name, value, share, differs }) => {
      const resolved = this.preview.result()?.resolved;
      const explanation = resolved?.explain(name);
      const { variant } =
        Object.values(resolved?.experiments ?? {}).find(({ names }) => names.includes(name)) ?? {};
      const { reader, defaults } = this.#engine;
      return {
        name,
        differs,
        shown: toLine(value ?? ɵjson.own(defaults().values, name)),
        reason: [
          value === undefined && 'App default',
          branchOf(explanation),
          variant,
          shareReason(share, value === 'true'),
        ]
          .filter(Boolean)
          .join(' · '),
        refusal: refusalOf(reader.keys.get(name), value),
      };
    }),
  );

  /** A parameter's value. A flag for a share of users is on or off for the one with `id`. */
  #read(
    { resolved }: Evaluation,
    name: string,
    hasCome: (at: number) => boolean,
    id = '',
  ): { value?: string; share?: Share } {
    const value = ɵjson.own(resolved.values, name);
    const key = this.#engine.reader.keys.get(name);
    const share = partialShare(key, value, hasCome);
    if (share) return { value: String(ɵkeys.percentileOf(name, id) < share.percentage), share };
    const isRampOver = key?.type === 'boolean' && ɵshareOf(value, hasCome) !== ɵshareOf(value);
    return { value: isRampOver ? 'true' : value };
  }

  protected download(): void {
    const text = JSON.stringify(this.preview.result()?.resolved.values, null, 2);
    const url = URL.createObjectURL(new Blob([`${text}\n`], { type: 'application/json' }));
    const link = this.#document.createElement('a');
    Object.assign(link, { href: url, download: 'config-preview.json' }).click();
    this.#engine.after(DOWNLOAD_TIME, () => undefined).add(() => URL.revokeObjectURL(url));
  }
}
