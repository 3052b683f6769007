import { inject, Injectable, Signal } from '@angular/core';
import { ɵfeatures } from 'ngx-liveconfig/internal';
import { Observable } from 'rxjs';
import { ErrorMessage } from './error-types';
import { Inbox } from './flow/inbox';
import { MessageBoard } from './flow/message-board';
import { ErrorReader } from './reading/error-reader';
import { Wording } from './wording/wording';

/** The messages for the user. See {@link withErrorMessages}. */
@Injectable({ providedIn: 'root', useFactory: () => ɵfeatures.missingFeature('withErrorMessages') })
export class ErrorMessages {
  readonly #inbox = inject(Inbox);
  readonly #board = inject(MessageBoard);
  readonly #reader = inject(ErrorReader);
  readonly #wording = inject(Wording);

  /** The messages to show now, oldest first: three at most, and none on a server. */
  readonly messages: Signal<readonly ErrorMessage[]> = this.#board.messages;
  /** Each message as it appears, and again if it is reworded. It begins with the present ones. */
  readonly message$: Observable<ErrorMessage> = this.#board.message$;

  /** Shows and reports an error that the app has caught, in a microtask. */
  show(error: unknown): void {
    this.#inbox.post((dispatcher) => dispatcher.raise(error, 'manual'));
  }

  /**
   * The text for an error, which is neither shown nor reported. Templates and signals track it. It
   * cannot read a `Blob` body.
   */
  textOf(error: unknown): string {
    return this.#wording.judge(this.#reader.read(error)).text;
  }

  /** Removes the message with this `id`, or all of them. */
  dismiss(id?: number): void {
    this.#board.dismiss(id);
  }
}
