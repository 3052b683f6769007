import { BrowserContext } from '@playwright/test';

/** Records the headers and body of every answer from now on. The result gives them as one text. */
export async function recordAnswers(context: BrowserContext): Promise<() => string> {
  let received = '';
  await context.route('**/*', async (route) => {
    // A request may be under way when the test stops its console.
    try {
      const response = await route.fetch();
      received += JSON.stringify(response.headers()) + (await response.text());
      await route.fulfill({ response });
    } catch {
      await route.abort().catch(() => undefined);
    }
  });
  return () => received;
}
