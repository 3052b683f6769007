import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '../../../e2e/support/paths';
import { CliRun, startCli } from '../../../e2e/support/run-cli';
import { test as base } from '../../../e2e/support/server-test';

export { expect } from '@playwright/test';

export interface Project {
  /** Runs the command in the test's folder. */
  run(...args: string[]): Promise<CliRun>;
  /** Saves files. An object becomes indented JSON. */
  save(files: Record<string, string | Uint8Array | object>): void;
  read(file: string): string;
  /** Gives the folder an app's packages, and a tsconfig with the alias `@app/*`. */
  makeApp(): void;
}

export const test = base.extend<{ cli: Project }>({
  async cli({ folder }, use) {
    const save: Project['save'] = (files) => {
      for (const [file, content] of Object.entries(files)) {
        const isRaw = typeof content === 'string' || content instanceof Uint8Array;
        mkdirSync(dirname(join(folder, file)), { recursive: true });
        writeFileSync(join(folder, file), isRaw ? content : JSON.stringify(content, null, 2));
      }
    };
    await use({
      save,
      run: (...args) => startCli(folder, args),
      read: (file) => readFileSync(join(folder, file), 'utf8'),
      makeApp() {
        const library = join(ROOT, 'projects/ngx-liveconfig');
        const paths = {
          'ngx-liveconfig': [join(library, 'src/public-api.ts')],
          'ngx-liveconfig/internal': [join(library, 'core/internal-api.ts')],
          'ngx-liveconfig/*': [join(library, '*/public-api.ts')],
          '@app/*': ['./app/*'],
        };
        symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
        const compilerOptions = { paths, noEmit: true, types: [] };
        const files = ['keys.ts'];
        save({ 'tsconfig.json': { extends: join(ROOT, 'tsconfig.json'), compilerOptions, files } });
      },
    });
  },
});

/** Findings as `line:column severity code`. Each must have a cure. */
export function placesOf({ json }: CliRun): string[] {
  return json.findings.map(
    ({ line, column, severity, code, cure }: Record<string, string>) =>
      `${line}:${column} ${severity} ${code}${cure ? '' : ' without a cure'}`,
  );
}

export const TEMPLATE = {
  conditions: [
    { name: 'alps', expression: "device.country in ['at', 'ch']" },
    { name: 'sale', expression: "dateTime >= dateTime('2090-01-01T00:00:00')" },
    { name: 'all', expression: 'true' },
  ],
  parameters: {
    page_size: {
      valueType: 'NUMBER',
      defaultValue: { value: '20' },
      conditionalValues: { alps: { value: '30' }, sale: { value: '99' } },
    },
    label: {
      defaultValue: { value: 'Add' },
      conditionalValues: {
        all: {
          experimentValue: {
            experimentId: 'button',
            variantValue: [
              { variantId: 'control', noChange: true },
              { variantId: 'bold', value: 'Buy it now' },
            ],
          },
        },
      },
    },
    hint: { defaultValue: { useInAppDefault: true }, conditionalValues: { all: { value: 'Hi' } } },
  },
};
