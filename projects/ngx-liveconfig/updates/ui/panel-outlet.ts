import {
  ComponentRef,
  Directive,
  inject,
  input,
  OnChanges,
  Type,
  ViewContainerRef,
} from '@angular/core';

/** Shows a component once there is one. `NgComponentOutlet` would add over 2 kB of code to most apps. */
@Directive({ selector: '[rcPanel]' })
export class PanelOutlet implements OnChanges {
  readonly #container = inject(ViewContainerRef);
  #shown?: ComponentRef<unknown>;

  readonly rcPanel = input.required<Type<unknown> | undefined>();
  readonly rcPanelInputs = input.required<Readonly<Record<string, unknown>>>();

  ngOnChanges(): void {
    const type = this.rcPanel();
    if (!type) return;
    this.#shown ??= this.#container.createComponent(type);
    for (const [name, value] of Object.entries(this.rcPanelInputs()))
      this.#shown.setInput(name, value);
  }
}
