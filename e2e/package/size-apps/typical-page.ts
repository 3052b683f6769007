import { AsyncPipe, DatePipe, NgTemplateOutlet } from '@angular/common';
import { HttpClient } from '@angular/common/http';
import {
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  ElementRef,
  inject,
  input,
  output,
  signal,
  viewChild,
} from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { RouterLink } from '@angular/router';
import { catchError, debounceTime, distinctUntilChanged, of, Subject, switchMap } from 'rxjs';

interface Order {
  readonly id: string;
  readonly placedAt: number;
}

@Component({
  selector: 'app-order',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { '[class.open]': 'isOpen()' },
  template: `
    <button [attr.aria-expanded]="isOpen()" (click)="opened.emit()">{{ order().id }}</button>
    <span [style.font-weight]="isOpen() ? 600 : 400"><ng-content /></span>
  `,
  styles: `
    :host {
      display: flex;
    }
  `,
})
export class OrderLine {
  readonly order = input.required<Order>();
  readonly isOpen = input(false);
  readonly opened = output();
}

/** Uses what most apps use of Angular, so that those bytes are not counted as the library's. */
@Component({
  selector: 'app-orders',
  imports: [AsyncPipe, DatePipe, NgTemplateOutlet, OrderLine, RouterLink],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <a routerLink="/">Shop</a>
    <input #box aria-label="Customer" (input)="customer$.next(box.value)" />
    @if (heading(); as text) {
      <h1>{{ text }}</h1>
    }
    @for (order of orders$ | async; track order.id) {
      <app-order [order]="order" [isOpen]="order.id === openId()" (opened)="openId.set(order.id)">
        {{ order.placedAt | date }}
      </app-order>
    } @empty {
      <ng-container *ngTemplateOutlet="noOrders" />
    }
    <ng-template #noOrders>{{ typed() }} has no orders.</ng-template>
  `,
})
export class OrdersPage {
  private readonly http = inject(HttpClient);
  private readonly field = viewChild<ElementRef<HTMLElement>>('box');

  protected readonly customer$ = new Subject<string>();
  protected readonly typed = toSignal(this.customer$);
  protected readonly openId = signal<string | undefined>(undefined);
  protected readonly heading = computed(() => this.openId() && `Order ${this.openId()}`);
  protected readonly orders$ = this.customer$.pipe(
    debounceTime(300),
    distinctUntilChanged(),
    switchMap((customer) =>
      this.http.get<Order[]>('orders', { params: { customer } }).pipe(catchError(() => of([]))),
    ),
  );

  constructor() {
    effect(() => this.field()?.nativeElement.focus());
  }
}
