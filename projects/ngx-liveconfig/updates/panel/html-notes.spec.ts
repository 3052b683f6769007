import { Component, signal } from '@angular/core';
import { ComponentFixture, TestBed } from '@angular/core/testing';
import { HtmlNotes } from './html-notes';
import { sanitizeLazily } from './sanitize-html';

// The content stands for what a server has rendered.
@Component({ imports: [HtmlNotes], template: `<div [rcHtmlNotes]="notes()"><b>One</b></div>` })
class App {
  notes = signal('<b onclick="f()">One</b>');
}

describe('HTML notes in a production build', () => {
  const scope = globalThis as { ngDevMode?: unknown };
  let fixture: ComponentFixture<App>;
  let notes: HTMLElement;
  let rendered: ChildNode | null;

  function show(html = fixture.componentInstance.notes()): void {
    fixture.componentInstance.notes.set(html);
    const { ngDevMode } = scope;
    scope.ngDevMode = false;
    try {
      fixture.detectChanges();
    } finally {
      scope.ngDevMode = ngDevMode;
    }
  }

  function removeSetHtml(): void {
    const create = document.createElement.bind(document);
    spyOn(document, 'createElement').and.callFake((tag: string) =>
      Object.assign(create(tag), { setHTML: undefined }),
    );
  }

  async function loadPurifier(): Promise<void> {
    // By the second answer, every earlier one has been shown.
    for (let i = 0; i < 2; i++) await sanitizeLazily('a', document);
  }

  beforeEach(() => {
    fixture = TestBed.createComponent(App);
    notes = fixture.nativeElement.querySelector('div');
    rendered = notes.firstChild;
  });

  it("keeps the server's elements, and shows later notes at once", () => {
    show();
    expect(notes.firstChild).toBe(rendered);
    show('<a href="javascript:f()">Two</a>');
    expect(notes.innerHTML).toBe('<a>Two</a>');
  });

  it("keeps the server's elements in a browser without a sanitizer", async () => {
    removeSetHtml();
    show();
    await loadPurifier();
    expect(notes.firstChild).toBe(rendered);
  });

  it('shows text there until DOMPurify has answered', async () => {
    removeSetHtml();
    show();
    show('<i onclick="f()">Two</i>');
    expect(notes.textContent).toBe('<i onclick="f()">Two</i>');
    await loadPurifier();
    expect(notes.innerHTML).toBe('<i>Two</i>');
  });
});
