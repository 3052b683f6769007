import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../workspace.mjs';
import { reportReaders, sum } from './counts.mjs';

/**
 * Runs one step in Node and resolves to `{ passed, failed, skipped, output, problem }`.
 * A step without a `report` format is one check. A crash, a hang or a run of no tests is a failure.
 */
export async function runStep({ args, report, env, timeout = 10 * 60_000 }, { live = false } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'liveconfig-step-'));
  const [logFile, reportFile] = [join(folder, 'log'), join(folder, 'report')];
  // A file, not a pipe: a browser that outlives a crashed runner would hold a pipe open.
  const log = openSync(logFile, 'w');
  try {
    const child = spawn(process.execPath, typeof args === 'function' ? args(reportFile) : args, {
      cwd: root,
      env: {
        ...process.env,
        ...env,
        TEST_REPORT: reportFile,
        PLAYWRIGHT_JSON_OUTPUT_FILE: reportFile,
      },
      stdio: live ? ['ignore', 'inherit', 'inherit'] : ['ignore', log, log],
      timeout,
      killSignal: 'SIGKILL',
    });
    const [code, signal] = await once(child, 'exit');
    const counts = report ? readCounts(report, reportFile) : { passed: code === 0 ? 1 : 0 };
    const result = { ...sum([counts]), output: readFileSync(logFile, 'utf8') };
    if (result.failed > 0 || (code === 0 && result.passed > 0)) return result;

    const ending = code === 0 ? 'ran no tests' : `ended with ${signal ?? `exit code ${code}`}`;
    return { ...result, failed: 1, problem: child.killed ? 'timed out' : ending };
  } finally {
    closeSync(log);
    rmSync(folder, { recursive: true });
  }
}

function readCounts(format, file) {
  try {
    return reportReaders[format](readFileSync(file, 'utf8'));
  } catch {
    // The runner died before it reported, which the caller counts as a failure.
    return {};
  }
}
