import { httpSource } from 'ngx-liveconfig/core';
import { templateSource } from 'ngx-liveconfig/targeting';
import type { MakeSource } from './contract.page';

export const http: MakeSource = ({ origin, token }) =>
  httpSource(({ id }) => `${origin}/config/${id}?key=${token}`, {
    headers: async () => ({ Authorization: `Bearer ${token}` }),
  });

export const template: MakeSource = ({ origin, token }) =>
  templateSource(httpSource(`${origin}/template.json?key=${token}`));
