import { execFileSync } from 'node:child_process';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/paths';

const PACKAGES = ['seaweedfs=4.18', 'awscli=2'];

/** The folder that holds `weed` and `aws`: `S3_TOOLS_BIN`, else conda-forge's builds in `.cache/`. */
export function installTools(): string {
  const chosen = process.env['S3_TOOLS_BIN'];
  if (chosen) return chosen;
  const prefix = join(ROOT, '.cache/s3-tools');
  // Conda's programs hold their own path, so a finished folder cannot be renamed into place.
  const stamp = join(prefix, `installed ${PACKAGES.join(' ')}`);
  if (!existsSync(stamp)) {
    console.error('Installing SeaweedFS and the AWS CLI from conda-forge ...');
    rmSync(prefix, { recursive: true, force: true });
    const channel = ['--override-channels', '--channel', 'conda-forge'];
    try {
      execFileSync('micromamba', ['create', '-y', '-q', '-p', prefix, ...channel, ...PACKAGES]);
    } catch (cause) {
      const cure = 'Install micromamba, or set S3_TOOLS_BIN to a folder with weed and aws.';
      throw new Error(`SeaweedFS could not be installed. ${cure}`, { cause });
    }
    writeFileSync(stamp, '');
  }
  return join(prefix, 'bin');
}
