// Loaded before the command with `--import`. It counts the command's calls to the file system in
// the folder `out`, and ahead of call number `step` it kills the process or runs another command.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const query = new URL(import.meta.url).searchParams;
const write = fs.writeFileSync;
let calls = 0;

for (const name of ['mkdirSync', 'writeFileSync', 'renameSync', 'utimesSync', 'readdirSync']) {
  const original = fs[name];
  fs[name] = (...args) => {
    if (String(args[0]).startsWith('out') && ++calls === Number(query.get('step'))) {
      if (query.has('run')) {
        const { status } = spawnSync(process.execPath, [process.argv[1], ...query.getAll('run')]);
        process.stderr.write(`The other ended with ${status}\n`);
      } else {
        if (name === 'writeFileSync') write(args[0], args[1].slice(0, 5));
        process.kill(process.pid, 'SIGKILL');
      }
    }
    return original(...args);
  };
}
syncBuiltinESMExports();
