import { createInterface } from 'node:readline';
import { CommandError, FINDINGS } from '../command';
import { toSafeText } from '../output';

/** Whether a person is there to answer. A script that captures the output may not show a question. */
export function canAsk(): boolean {
  return !!(process.stdin.isTTY && process.stderr.isTTY);
}

/** Shows the lines and asks. Anything but a yes ends the command with `refusal`. */
export async function confirm(
  lines: readonly string[],
  question: string,
  refusal: string,
): Promise<void> {
  process.stderr.write(toSafeText(lines));
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await new Promise<string>((resolve) => {
    terminal.once('close', () => resolve(''));
    terminal.question(`${toSafeText([question]).trimEnd()} [y/N] `, resolve);
  });
  terminal.close();
  if (!/^\s*y(es)?\s*$/i.test(answer)) throw new CommandError(FINDINGS, refusal);
}
