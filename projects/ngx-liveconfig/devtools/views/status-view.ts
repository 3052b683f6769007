import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { ConfigContext, ConfigSnapshot, SourceStatus } from 'ngx-liveconfig/core';
import { count, toText } from '../panel/format';
import { Inspector } from '../panel/inspector';

export interface Card {
  readonly title: string;
  readonly facts: readonly (readonly [name: string, text: string])[];
}

function card(title: string, facts: Readonly<Record<string, unknown>>): Card {
  const texts = Object.entries(facts).map(([name, fact]) => [name, toText(fact)] as const);
  return { title, facts: texts.filter(([, text]) => text) };
}

function when(time: number | undefined): string {
  return time === undefined ? 'never' : new Date(time).toLocaleString();
}

function describeLayer({ values, version, receivedAt }: ConfigSnapshot): string {
  if (receivedAt === undefined) return 'empty';
  const size = count(Object.keys(values).length, 'value');
  return `${version === undefined ? '' : `version ${version}, `}${size}, ${when(receivedAt)}`;
}

function describeFetch({ fetch, lastSuccessAt, lastError }: SourceStatus): Record<string, unknown> {
  return {
    'Last fetch': fetch,
    'Last success': when(lastSuccessAt),
    'Last error': lastError?.message,
  };
}

function describeContext(context: ConfigContext): Record<string, unknown> {
  const { id, browser, os, firstOpenAt, now, signals, userProperties, ...others } = context;
  const entriesOf = (record: ConfigContext['signals'], field: string): [string, unknown][] =>
    Object.entries(record ?? {}).map(([name, value]) => [`${field}.${name}`, value]);
  return {
    id,
    ...others,
    browser: browser && `${browser.name} ${browser.version ?? ''}`,
    os: os && `${os.name} ${os.version ?? ''}`,
    firstOpenAt: firstOpenAt && when(firstOpenAt),
    now: now && when(now),
    ...Object.fromEntries([
      ...entriesOf(userProperties, 'userProperties'),
      ...entriesOf(signals, 'signals'),
    ]),
  };
}

@Component({
  selector: 'rc-devtools-status',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'scroller cards', tabindex: '0', role: 'group', 'aria-label': 'Facts' },
  template: `
    @for (card of cards(); track $index) {
      <div class="card">
        <h3>{{ card.title }}</h3>
        <dl class="facts">
          @for (fact of card.facts; track $index) {
            <dt>{{ fact[0] }}</dt>
            <dd>{{ fact[1] }}</dd>
          }
        </dl>
      </div>
    }
    <div class="card">
      <h3>Pin and rollback</h3>
      @if (inspector.pin; as pin) {
        @let isPinned = status().pinned;
        <p>{{ isPinned ? 'Pinned until ' + when(status().pinnedUntil) : 'Not pinned' }}.</p>
        <button type="button" (click)="isPinned ? pin.unpin() : pin.pin()">
          {{ isPinned ? 'Unpin' : 'Pin the active values' }}
        </button>
      } @else {
        <p class="note">To pin the active values, add <code>withPinning()</code>.</p>
      }
      @if (!inspector.history) {
        <p class="note">To roll back, add <code>withRollback()</code>.</p>
      }
    </div>
  `,
})
export class StatusView {
  protected readonly inspector = inject(Inspector);
  protected readonly status = this.inspector.status;
  protected readonly when = when;

  protected readonly cards = computed(() => {
    const { engine, layers, context, session } = this.inspector;
    const status = this.status();
    const { startupDuration, sources = {} } = status;
    const issues = session.provenance.flatMap(({ latest }) => latest()?.compiled.issues ?? []);
    return [
      card('Client', {
        ...describeFetch(status),
        Connection: status.connection ?? 'off: withRealtime() is not added',
        'Start-up': startupDuration === undefined ? 'under way' : `${startupDuration} ms`,
        Activation: `${engine.options.activation ?? 'immediate'}${status.held ? ', held' : ''}`,
        'Active layer': describeLayer(layers().active),
        'Fetched layer': describeLayer(layers().fetched),
      }),
      ...Object.entries(sources).map(([name, its]) => card(`Source ${name}`, describeFetch(its))),
      card('Context', describeContext(context())),
      {
        title: 'Issues of the template',
        facts: issues.map(({ severity, message, hint }) => [severity, `${message} ${hint}`]),
      },
    ].filter(({ facts }) => facts.length);
  });
}
