import { ChangeDetectionStrategy, Component } from '@angular/core';
import { RouterLink, RouterLinkActive } from '@angular/router';
import { RcIf } from 'ngx-liveconfig';
import { keys } from '../config/keys';

@Component({
  selector: 'app-shop-header',
  imports: [RcIf, RouterLink, RouterLinkActive],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <header>
      <span class="brand">
        <svg viewBox="0 0 16 16" aria-hidden="true">
          <path d="M2 14V7a6 6 0 0 1 12 0v7h-4V8a2 2 0 0 0-4 0v6z" />
        </svg>
        Kiln
      </span>
      <nav aria-label="Pages">
        <a
          routerLink="/"
          routerLinkActive
          ariaCurrentWhenActive="page"
          [routerLinkActiveOptions]="{ exact: true }"
          >Shop</a
        >
        <a *rcIf="keys.outlet" routerLink="/outlet" routerLinkActive ariaCurrentWhenActive="page"
          >Outlet</a
        >
        <a routerLink="/settings" routerLinkActive ariaCurrentWhenActive="page">Settings</a>
        <a routerLink="/errors" routerLinkActive ariaCurrentWhenActive="page">Errors</a>
        <button type="button" (click)="goToPanel()">Config</button>
      </nav>
    </header>
  `,
  styles: `
    header,
    nav,
    .brand {
      display: flex;
      align-items: center;
      gap: 0.35rem;
    }
    header {
      justify-content: space-between;
      height: 4.25rem;
    }
    .brand {
      font-size: 1.4rem;
      font-weight: 700;
      letter-spacing: -0.03em;
    }
    svg {
      width: 1.5rem;
      fill: var(--accent);
    }
    a {
      padding: 0.4rem 0.9rem;
      border-radius: 2rem;
      font-weight: 550;
      text-decoration: none;
    }
    a[aria-current] {
      background: var(--tint);
      color: var(--accent);
    }
    @media (width < 36rem) {
      header {
        flex-wrap: wrap;
        height: auto;
        padding-block: 0.75rem;
      }
      nav {
        flex: 100%;
        flex-wrap: wrap;
        gap: 0;
        font-size: 0.875rem;
      }
      a,
      button {
        padding-inline: 0.55rem;
      }
      button {
        margin-inline-start: auto;
      }
    }
    @media (width >= 60rem) {
      button {
        display: none;
      }
    }
  `,
})
export class ShopHeader {
  protected readonly keys = keys;

  protected goToPanel(): void {
    document.getElementById('config-panel')?.focus();
  }
}
