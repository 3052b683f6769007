import { computed, effect, inject, TemplateRef, untracked, ViewContainerRef } from '@angular/core';
import { ConfigError } from 'ngx-liveconfig/core';

/** Shows the chosen template in the current directive's place. A view lives as long as the choice. */
export function showTemplate(
  choose: () => TemplateRef<unknown> | null | undefined,
  context?: unknown,
): void {
  const container = inject(ViewContainerRef);
  const chosen = computed(choose);
  effect(() => {
    const template = chosen();
    untracked(() => {
      container.clear();
      if (template) container.createEmbeddedView(template, context);
    });
  });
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
