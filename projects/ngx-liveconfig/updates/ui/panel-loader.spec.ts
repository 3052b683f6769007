import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { decideUpdate } from 'ngx-liveconfig/core';
import { RcUpdateCard, RcUpdateGate, UpdateGate } from 'ngx-liveconfig/updates';

describe("in an app's own unit test", () => {
  for (const component of [RcUpdateGate, RcUpdateCard]) {
    it(`${component.name} shows the full panel at once, with only a stand-in for UpdateGate`, () => {
      const policy = { min_version: '2.0.0', patch_notes: 'Faster search' };
      const decision = decideUpdate(policy, { currentVersion: '1.0.0' });
      const state = signal({
        ...decision,
        surface: 'forceUpdate',
        progress: 'none',
        language: 'en',
      });
      TestBed.configureTestingModule({ providers: [{ provide: UpdateGate, useValue: { state } }] });
      const fixture = TestBed.createComponent<unknown>(component);
      fixture.detectChanges();
      expect(fixture.nativeElement.textContent).toContain('Faster search');
    });
  }
});
