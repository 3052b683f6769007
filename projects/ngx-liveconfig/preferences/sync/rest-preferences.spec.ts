import { ConfigError } from 'ngx-liveconfig';
import { restPreferences } from 'ngx-liveconfig/preferences';

describe('restPreferences', () => {
  const write = { name: 'theme', value: 'dark', device: 'd', sequence: 1 };
  function ask(answer: () => Response, controller = new AbortController()) {
    const fetch = jasmine.createSpy().and.callFake(async () => answer());
    return { userId: 'a/b $&', signal: controller.signal, fetch };
  }

  it("reads from the user's address, with headers and credentials", async () => {
    const request = ask(() => new Response('{"theme":"dark"}'));
    const backend = restPreferences('/api/?v=2', {
      headers: async (user) => ({ 'X-User': user }),
      credentials: 'include',
    });
    expect(await backend.load(request)).toEqual({ theme: 'dark' });
    expect(request.fetch).toHaveBeenCalledOnceWith(
      '/api/a%2Fb%20%24%26?v=2',
      jasmine.objectContaining({ headers: { 'X-User': 'a/b $&' }, credentials: 'include' }),
    );
  });

  it('patches one write, and takes an answer without a body', async () => {
    const request = ask(() => new Response(null, { status: 204 }));
    await restPreferences(() => '/me').save(write, request);
    expect(request.fetch).toHaveBeenCalledOnceWith(
      '/me',
      jasmine.objectContaining({ method: 'PATCH', body: JSON.stringify(write) }),
    );
  });

  it('fails on an error status, and on a page in place of a receipt', async () => {
    const save = (init: ResponseInit) =>
      restPreferences('/api')
        .save(
          write,
          ask(() => new Response('<html>', init)),
        )
        .catch((error: ConfigError) => [error.code, error.retryAfter]);
    expect(await save({ status: 429, headers: { 'Retry-After': '2' } })).toEqual([
      'http-status',
      2000,
    ]);
    expect(await save({ headers: { 'Content-Type': 'text/html' } })).toEqual([
      'invalid-payload',
      undefined,
    ]);
  });

  it('sends nothing if the user changes while the token is fetched', async () => {
    const controller = new AbortController();
    const request = ask(() => new Response(), controller);
    const headers = async () => (controller.abort(), { Authorization: 'next user' });
    await expectAsync(restPreferences('/api', { headers }).save(write, request)).toBeRejected();
    expect(request.fetch).not.toHaveBeenCalled();
  });
});
