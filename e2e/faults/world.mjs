import { Backend } from './backend.mjs';
import { createBrowser } from './browser.mjs';
import { createChance } from './chance.mjs';
import { Clock } from './clock.mjs';
import { Disk } from './disk.mjs';
import { Network } from './network.mjs';
import { Tab } from './tab.mjs';

const THROWS = ['uncaughtException', 'unhandledRejection'];

/** One device with its tabs, and their backend. It takes over some globals until it is closed. */
export class World {
  clock = new Clock();
  tabs = [];
  /** Everything that happened, as `[time, kind, ...details]`. */
  trace = [];
  /** The first broken invariant. */
  failure;
  #launches = 0;
  #isStorageMuted = false;
  #realTimers = { setTimeout, clearTimeout };
  #realListeners = THROWS.map((event) => [event, process.listeners(event)]);

  constructor(seed, setup, loopback) {
    const streams = ['network', 'storage', 'client', 'browser'];
    this.setup = setup;
    this.chance = Object.fromEntries(streams.map((name) => [name, createChance(seed, name)]));
    this.backend = new Backend(this);
    this.network = new Network(this, loopback);
    this.localDisk = new Disk(this);
    this.durableDisk = new Disk(this);
    this.createDocument = createBrowser(this.clock, this.chance.browser);

    // Angular runs effects from a timer, and RxJS rethrows a subscriber's error from one.
    globalThis.setTimeout = (work, delay) => this.clock.schedule(work, delay);
    globalThis.clearTimeout = (timer) => timer?.unsubscribe();
    const value = this.localDisk.synchronous(() => this.#isStorageMuted);
    Object.defineProperty(globalThis, 'localStorage', { value, configurable: true });
    // The test runner would end the test at a throw, before its schedule has been cut down.
    for (const event of THROWS) process.removeAllListeners(event).on(event, this.#onThrow);
  }

  note = (...entry) => void this.trace.push([this.clock.elapsed, ...entry]);

  fail(invariant, problem) {
    if (this.failure) return;
    this.failure = { invariant, problem: problem?.stack ?? String(problem) };
    this.note('FAILURE', invariant);
  }

  async launch(index, visitor) {
    this.tabs[index] = await new Tab(this, `tab ${index}.${++this.#launches}`, visitor).open();
  }

  /** Lets virtual time pass, with every tab checked before and after. */
  async wait(time) {
    for (const tab of this.tabs) tab.check();
    await this.clock.advance(time);
    for (const tab of this.tabs) tab.check();
  }

  withoutLocalStorage(work) {
    this.#isStorageMuted = true;
    work();
    this.#isStorageMuted = false;
  }

  async close() {
    try {
      for (const tab of this.tabs) if (!tab.isGone) tab.close();
      this.network.dropAll();
      await this.clock.advance(0);
    } catch (error) {
      this.#onThrow(error);
    }
    Object.assign(globalThis, this.#realTimers);
    for (const [event, listeners] of this.#realListeners) {
      process.off(event, this.#onThrow);
      for (const listener of listeners) process.on(event, listener);
    }
  }

  #onThrow = (error) => this.fail('no throw', error);
}
