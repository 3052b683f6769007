import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { cacheRoot } from '../../scripts/workspace.mjs';

const OLDEST_FOR_UNLEASH = 13;

const foldersIn = (parent) =>
  existsSync(parent) ? readdirSync(parent).map((name) => join(parent, name)) : [];

const debianBins = (prefix) =>
  foldersIn(join(prefix, 'usr/lib/postgresql')).map((version) => join(version, 'bin'));

/** Unpacks Debian's server and the libraries that the system lacks. It needs no root. */
function download() {
  const unpacked = join(cacheRoot, 'postgresql');
  if (existsSync(unpacked)) return unpacked;

  console.error("Downloading Debian's PostgreSQL ...");
  const work = `${unpacked}-download`;
  rmSync(work, { recursive: true, force: true });
  mkdirSync(join(work, 'lists/partial'), { recursive: true });
  const run = (command, ...args) =>
    execFileSync(command, args, { cwd: work, encoding: 'utf8', stdio: 'pipe' });
  // The system's package lists may be empty or old, and only root can renew them.
  const apt = (command, ...args) =>
    run(command, '-o', `Dir::State::lists=${work}/lists`, '-o', `Dir::Cache=${work}`, ...args);
  try {
    apt('apt-get', 'update');
    const [server] = /postgresql-\d+/.exec(apt('apt-cache', 'depends', 'postgresql'));
    const plan = apt('apt-get', 'install', '--simulate', '--no-install-recommends', server);
    // LLVM and Z3 are most of the download, and serve only the JIT compiler.
    const libraries = plan.match(/(?<=^Inst )lib(?!llvm|z3|.*perl|c6|c-)\S+/gm) ?? [];
    apt('apt-get', 'download', server, ...libraries);
    for (const file of readdirSync(work).filter((name) => name.endsWith('.deb')))
      run('dpkg-deb', '--extract', file, 'root');
    renameSync(join(work, 'root'), unpacked);
  } catch (cause) {
    throw new Error('PostgreSQL is missing, and apt-get could not get it. Install it.', { cause });
  } finally {
    rmSync(work, { recursive: true });
  }
  return unpacked;
}

/**
 * A PostgreSQL that `user` can run, as `{ bin, env }`: the folder `POSTGRES_BIN`, else one on PATH or
 * in Debian's place, else a download, copied into `folder`. `POSTGRES_BIN=download` skips the search.
 */
export function findPostgres(folder, user) {
  function works(bin) {
    const options = { ...user, cwd: folder, encoding: 'utf8' };
    const { stdout } = spawnSync(join(bin, 'postgres'), ['--version'], options);
    return /\d+/.exec(stdout ?? '')?.[0] >= OLDEST_FOR_UNLEASH && existsSync(join(bin, 'initdb'));
  }

  const { POSTGRES_BIN: chosen, PATH = '' } = process.env;
  if (chosen !== 'download') {
    const bin = (chosen ? [chosen] : [...PATH.split(delimiter), ...debianBins('/')]).find(works);
    if (bin) return { bin, env: {} };
    if (chosen) {
      throw new Error(`POSTGRES_BIN is "${chosen}", where no PostgreSQL 13 or later can be run.`);
    }
  }

  // The user may not be let through the checkout's parent folders.
  const prefix = join(folder, 'postgresql');
  execFileSync('cp', ['-RP', download(), prefix]);
  execFileSync('chmod', ['-R', 'a+rX', prefix]);
  const libraries = ['lib', 'usr/lib'].flatMap((parent) => foldersIn(join(prefix, parent)));
  return { bin: debianBins(prefix)[0], env: { LD_LIBRARY_PATH: libraries.join(delimiter) } };
}
