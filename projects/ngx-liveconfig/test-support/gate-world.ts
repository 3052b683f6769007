import { provideLocationMocks } from '@angular/common/testing';
import { EnvironmentProviders, Provider } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { ConfigOptions } from 'ngx-liveconfig/core';
import {
  UpdateEvent,
  UpdateGate,
  UpdateGateOptions,
  withUpdateGate,
  ɵPage,
} from 'ngx-liveconfig/updates';
import { launchApp } from './angular-world';
import { collect, World } from './world';

/** A world whose app has an update gate, in a fresh tab that only pretends to reload. */
export class GateWorld extends World {
  readonly page = jasmine.createSpyObj<ɵPage>(['reload', 'open']);
  readonly pageProvider = {
    provide: ɵPage,
    useFactory: () => Object.assign(new ɵPage(), this.page),
  };
  gate!: UpdateGate;
  gateEvents: UpdateEvent[] = [];

  constructor() {
    super();
    sessionStorage.clear();
  }

  get state() {
    return this.gate.state();
  }

  async launchGate(
    gate?: Partial<UpdateGateOptions>,
    options?: Partial<ConfigOptions>,
    providers: (Provider | EnvironmentProviders)[] = [],
  ) {
    launchApp(this, {
      options,
      features: [withUpdateGate({ currentVersion: '1.0.0', ...gate })],
      providers: [this.pageProvider, provideLocationMocks(), ...providers],
    });
    this.gate = TestBed.inject(UpdateGate);
    this.gateEvents = collect(this.gate.events$);
    await this.pass(0);
    return this.gate;
  }

  /** Sets what the backend will answer, without telling the app. */
  serve(policy: unknown) {
    this.backend.values = { update_policy: policy };
  }

  async publishPolicy(policy: unknown) {
    await this.publish({ update_policy: policy });
    await this.pass(0);
  }

  /** Advances time, and runs change detection and what follows from it. */
  async pass(time: number) {
    await this.clock.advance(time);
    TestBed.tick();
    await this.clock.advance(0);
  }
}
