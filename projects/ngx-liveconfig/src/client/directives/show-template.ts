import {
  ChangeDetectorRef,
  DestroyRef,
  inject,
  TemplateRef,
  ViewContainerRef,
} from '@angular/core';
import { ConfigError } from 'ngx-liveconfig/core';
import { ɵEngine } from 'ngx-liveconfig/internal';

/**
 * Shows the chosen template in the current directive's place; a view lives as long as the choice.
 * Returns the step for `ngDoCheck`. An effect would be simpler, but costs the app 600 bytes.
 */
export function showTemplate(
  choose: () => TemplateRef<unknown> | null | undefined,
  context?: unknown,
): () => void {
  const container = inject(ViewContainerRef);
  const view = inject(ChangeDetectorRef);
  let isChecked = false;
  let shown: ReturnType<typeof choose>;
  const subscription = inject(ɵEngine).changes$.subscribe(() => {
    // Inputs cannot be read before the first check.
    if (isChecked && choose() !== shown) view.markForCheck();
  });
  inject(DestroyRef).onDestroy(() => subscription.unsubscribe());
  return () => {
    const template = choose();
    isChecked = true;
    if (template === shown) return;
    shown = template;
    container.clear();
    if (template) container.createEmbeddedView(template, context);
  };
}

/** A template without strict checks lets a name or a value through where a key belongs. */
export function assertIsKey(directive: string, key: unknown): void {
  if (!key || typeof key !== 'object' || !('defaultValue' in key)) {
    throw new ConfigError(
      'invalid-option',
      `*${directive} needs a key but got ${JSON.stringify(key)}. Pass one made by booleanKey() or its kin.`,
    );
  }
}
