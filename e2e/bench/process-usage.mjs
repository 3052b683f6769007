import { spawnSync } from 'node:child_process';

const REPORTER = `
  import { writeSync } from 'node:fs';
  process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

/** Runs Node. Gives its output, its processor time, which others disturb little, and its peak memory. */
export function usageOf(args) {
  const { status, signal, output } = spawnSync(
    process.execPath,
    ['--import', `data:text/javascript,${encodeURIComponent(REPORTER)}`, ...args],
    { stdio: ['ignore', 'pipe', 'pipe', 'pipe'], maxBuffer: Infinity },
  );
  const [, stdout, stderr, usage] = output.map(String);
  // Findings end the command with 1, and so does a crash.
  if (signal || status > 1 || /^(Node\.js v|liveconfig: )/m.test(stderr)) {
    throw new Error(`node ${args.join(' ')} failed:\n${stderr.slice(-2000)}`);
  }
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(usage);
  return { stdout, seconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: (maxRSS * 1024) / 1e6 };
}
