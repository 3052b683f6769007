import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { ROOT } from '../support/paths';

/**
 * Copies the fixture's build as if it had been built anew: its pages show `name`, its scripts have
 * other file names, and Angular's own tool writes its `ngsw.json`.
 */
export function deriveBuild(
  build: string,
  folder: string,
  name: string,
  configUrl: string,
): string {
  const output = join(folder, name);
  const files = readdirSync(build);
  const hashed = files.filter((file) => /-[A-Z\d]{8}\.js$/.test(file));
  const rename = (text: string) =>
    hashed.reduce((all, file) => all.replaceAll(file, file.replace('.js', `.${name}.js`)), text);
  const fill = (text: string) =>
    text.replaceAll('BUILD_NAME', name).replace('CONFIG_URL', configUrl);

  mkdirSync(output);
  for (const file of files) {
    writeFileSync(
      join(output, rename(file)),
      fill(rename(readFileSync(join(build, file), 'utf8'))),
    );
  }
  const config = join(folder, 'ngsw-config.json');
  writeFileSync(
    config,
    fill(readFileSync(join(ROOT, 'e2e/fixtures/service-worker/ngsw-config.json'), 'utf8')),
  );
  const tool = join(ROOT, 'node_modules/@angular/service-worker/ngsw-config.js');
  // The tool takes its paths as relative to the working directory.
  execFileSync(process.execPath, [tool, name, relative(folder, config), '/shop/'], { cwd: folder });
  return output;
}
