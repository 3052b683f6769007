// Builds what the package ships: the library, the `liveconfig` command with its console, and `ng add`.
import { buildConsole } from './build-console.mjs';
import { ensureInstalled } from './ensure-installed.mjs';
import { run } from './run.mjs';
import { binOf, root } from './workspace.mjs';

// npm 10 runs `prepare` even for `npm pack --ignore-scripts`, which is how publint lists files.
const { npm_lifecycle_event: event, npm_config_ignore_scripts: ignoreScripts } = process.env;
if (event === 'prepare' && ignoreScripts === 'true') process.exit();

ensureInstalled();

// Standard output stays empty, because callers of `npm pack` read the tarball's name from it.
const options = { cwd: root, stdio: ['ignore', process.stderr, process.stderr] };
run(process.execPath, [binOf('@angular/cli', 'ng'), 'build', 'ngx-liveconfig'], options);
run(process.execPath, ['scripts/build-devtools.mjs'], options);
run(process.execPath, ['scripts/build-cli.mjs'], options);
buildConsole();
run(process.execPath, ['scripts/build-schematics.mjs'], options);
