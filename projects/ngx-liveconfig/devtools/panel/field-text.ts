import { afterRenderEffect, Directive, ElementRef, inject, input } from '@angular/core';

/**
 * Sets an input's value only where it differs. A half-typed number or date reads as empty, and a
 * plain binding would write that back over what has been typed.
 */
@Directive({ selector: 'input[rcText]' })
export class FieldText {
  readonly #field = inject<ElementRef<HTMLInputElement>>(ElementRef).nativeElement;

  readonly rcText = input.required<string>();

  constructor() {
    afterRenderEffect(() => {
      if (this.#field.value !== this.rcText()) this.#field.value = this.rcText();
    });
  }
}
