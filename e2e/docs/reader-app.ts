// What the manual's `html` blocks take for granted: the component around them, and its imports.
import { Component } from '@angular/core';
import { booleanKey, jsonKey, RcIf, RcValue, RcVariant } from 'ngx-liveconfig';
import { RcErrorToast } from 'ngx-liveconfig/errors';
import { RcUpdate, RcUpdateCard, RcUpdateGate, RcUpdateTemplate } from 'ngx-liveconfig/updates';
import * as z from 'zod/mini';

@Component({ selector: 'new-checkout', template: '' })
export class NewCheckout {}

@Component({ selector: 'classic-checkout', template: '' })
export class ClassicCheckout {}

export const IMPORTS = [
  RcIf,
  RcValue,
  RcVariant,
  RcErrorToast,
  RcUpdate,
  RcUpdateCard,
  RcUpdateGate,
  RcUpdateTemplate,
  NewCheckout,
  ClassicCheckout,
];

export class ReaderComponent {
  protected readonly keys = {
    newCheckout: booleanKey('new_checkout', false),
    banner: jsonKey('banner', z.object({ text: z.string() }), { text: 'Welcome' }),
  };
}
