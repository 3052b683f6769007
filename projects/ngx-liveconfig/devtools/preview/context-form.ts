import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { FieldText } from '../panel/field-text';
import { FieldId, FIELDS, Property } from './context-draft';
import { Preview } from './preview';

@Component({
  selector: 'rc-devtools-context-form',
  imports: [FieldText],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'context scroller', role: 'group', 'aria-label': 'Context' },
  templateUrl: './context-form.html',
})
export class ContextForm {
  protected readonly preview = inject(Preview);
  protected readonly fields = FIELDS;
  protected readonly experiments = computed(() => {
    const { variants: chosen } = this.preview.draft();
    return Object.entries(this.preview.actual()?.compiled.experiments ?? {}).map(([id, ids]) => ({
      id,
      options: [undefined, null, ...ids].map((variant) => ({
        variant,
        label: variant === undefined ? 'As assigned' : (variant ?? 'Not in it'),
        isChosen: variant === (Object.hasOwn(chosen, id) ? chosen[id] : undefined),
      })),
    }));
  });

  protected setField(id: FieldId, text: string): void {
    this.preview.edit(({ fields }) => (fields[id] = text));
  }

  protected setNewUser(isNewUser: boolean): void {
    this.preview.edit((draft) => (draft.isNewUser = isNewUser));
  }

  protected setProperty(index: number, part: keyof Property, text: string): void {
    this.preview.edit(({ properties }) => Object.assign(properties[index], { [part]: text }));
  }

  protected addProperty(): void {
    this.preview.edit(({ properties }) =>
      properties.push({ kind: 'signals', name: '', value: '' }),
    );
  }

  protected setVariant(experiment: string, variant: string | null | undefined): void {
    this.preview.edit((draft) => {
      const others = Object.entries(draft.variants).filter(([id]) => id !== experiment);
      draft.variants = Object.fromEntries(
        variant === undefined ? others : [...others, [experiment, variant]],
      );
    });
  }
}
