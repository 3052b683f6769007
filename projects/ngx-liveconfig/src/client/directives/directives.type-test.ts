import { ChangeDetectionStrategy, Component, Signal } from '@angular/core';
import { booleanKey, enumKey, injectConfig, numberKey, RcIf, RcValue } from 'ngx-liveconfig';

/** Accepts `T` only if it is `Expected` and not `any`. */
type Exactly<T, Expected> = 0 extends 1 & T ? never : T & Expected;

@Component({
  imports: [RcIf, RcValue],
  template: `
    <p *rcIf="flag">on</p>
    <p *rcValue="theme as value">{{ takeTheme(value) }}</p>
    <p *rcValue="theme; let value">{{ takeTheme(value) }}</p>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class TypedTemplate {
  protected readonly flag = booleanKey('flag');
  protected readonly theme = enumKey('theme', ['light', 'dark'], 'light');
  protected readonly size: Signal<number> = injectConfig(numberKey('size', 1));
  // @ts-expect-error The signal has the type of its key.
  protected readonly text: Signal<string> = injectConfig(numberKey('size', 1));

  protected takeTheme<T>(theme: T & Exactly<T, 'light' | 'dark'>): string {
    return theme;
  }
}

declare function bindRcIf(key: ReturnType<RcIf['rcIf']>): void;
// @ts-expect-error Only a flag can stand in *rcIf.
bindRcIf(numberKey('size', 1));
