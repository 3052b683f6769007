import { Ticket } from './tab-channel';

const MAX_REMEMBERED = 100;

/** Where a request stands by its own stamp, and by when this tab heard that it began. */
export interface Rank {
  readonly stamp: number;
  readonly turn: number;
}

/**
 * Tells which of two answers is newer, by when their requests began. Stamps mislead when a tab
 * opens after the clock was set back, and turns when messages cross, so both have to agree.
 */
export class RequestOrder {
  readonly #turns = new Map<string, number>();
  #turn = 0;
  #joinedAt = 0;
  #stamp = 0;
  #held?: Rank;

  /** Requests that began unheard of count as having begun now. */
  join(): void {
    this.#joinedAt = ++this.#turn;
  }

  begin(now: number): Ticket {
    const ticket = { id: crypto.randomUUID(), stamp: Math.max(now, this.#stamp + 1) };
    this.hear(ticket);
    return ticket;
  }

  hear({ id, stamp }: Ticket): void {
    this.#stamp = Math.max(this.#stamp, stamp);
    this.#turns.set(id, ++this.#turn);
    if (this.#turns.size > MAX_REMEMBERED) this.#turns.delete([...this.#turns.keys()][0]);
  }

  /** Compares an answer with the one that the tab holds. */
  judge(ticket: Ticket): 'newer' | 'older' | 'unclear' {
    if (!this.#held) return 'newer';
    const { stamp, turn } = this.#rank(ticket);
    if (stamp > this.#held.stamp && turn >= this.#held.turn) return 'newer';
    return stamp < this.#held.stamp && turn <= this.#held.turn ? 'older' : 'unclear';
  }

  hold(ticket: Ticket): void {
    const { stamp, turn } = this.#rank(ticket);
    this.#stamp = Math.max(this.#stamp, stamp);
    this.#held = {
      stamp: Math.max(stamp, this.#held?.stamp ?? 0),
      turn: Math.max(turn, this.#held?.turn ?? 0),
    };
  }

  #rank({ id, stamp }: Ticket): Rank {
    return { stamp, turn: this.#turns.get(id) ?? this.#joinedAt };
  }
}
