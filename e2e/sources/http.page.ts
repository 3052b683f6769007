import { combineSources, httpSource, observableSource, SourceSnapshot } from 'ngx-liveconfig/core';
import { templateSource } from 'ngx-liveconfig/targeting';
import { defer } from 'rxjs';
import type { MakeSource } from './contract.page';

export const http: MakeSource = ({ origin, token }) =>
  httpSource(({ id }) => `${origin}/config/${id}?key=${token}`, {
    headers: async () => ({ Authorization: `Bearer ${token}` }),
  });

export const template: MakeSource = ({ origin, token }) =>
  templateSource(httpSource(`${origin}/template.json?key=${token}`));

export const combined: MakeSource = (backend) => combineSources({ only: http(backend) });

export const observable: MakeSource = (backend) =>
  observableSource((context) =>
    defer(async () => {
      const { signal } = new AbortController();
      const answer = await http(backend).fetch({ context, signal, fetch: fetch.bind(globalThis) });
      return (answer as SourceSnapshot).values;
    }),
  );
