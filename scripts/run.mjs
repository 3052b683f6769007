import { spawnSync } from 'node:child_process';

/**
 * Runs a command to its end and returns its standard output, followed by its standard error if
 * `withStderr` is set. Throws with all output if it fails.
 * @param {string} command
 * @param {string[]} args
 * @param {Omit<import('node:child_process').SpawnSyncOptions, 'encoding'> & { withStderr?: boolean }} [options]
 */
export function run(command, args, { withStderr = false, ...options } = {}) {
  // On Windows npm is a batch file, which only a shell can start.
  const shell = process.platform === 'win32' && ['npm', 'npx'].includes(command);
  const { status, error, stdout, stderr } = spawnSync(
    command,
    shell ? args.map((arg) => `"${arg}"`) : args,
    { encoding: 'utf8', maxBuffer: 2 ** 26, timeout: 15 * 60_000, shell, ...options },
  );
  if (status === 0) return withStderr ? stdout + stderr : stdout;
  const output = [error?.message, stdout, stderr].filter(Boolean).join('\n');
  throw new Error(`${[command, ...args].join(' ')} failed.\n${output}`);
}
