import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { TmplAstRecursiveVisitor, tmplAstVisitAll } from '@angular/compiler';
import { NgtscProgram, readConfiguration } from '@angular/compiler-cli';
import ts from 'typescript';
import { cacheRoot, root } from '../../scripts/workspace.mjs';

const folder = join(cacheRoot, 'docs');
const scaffolding = ['reader-app.ts', 'other-packages.d.ts'].map((file) =>
  join(root, 'e2e/docs', file),
);

const hostOf = (templateUrl) => `
  import { Component } from '@angular/core';
  import { IMPORTS, ReaderComponent } from ${JSON.stringify(scaffolding[0].replace(/\.ts$/, ''))};

  @Component({ imports: IMPORTS, templateUrl: './${templateUrl}' })
  export class Host extends ReaderComponent {}`;

/**
 * Writes each block to a file, and returns the samples by path. A page's blocks share a folder, so
 * one that starts with `// name.ts` can be imported by the others.
 */
function writeSamples(pages) {
  const samples = new Map();
  function write(path, text, sample) {
    if (samples.has(path)) throw new Error(`${sample.page}:${sample.line}: its name is taken.`);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    samples.set(path, sample);
  }
  rmSync(folder, { recursive: true, force: true });
  // A page's samples are two folders down, as an app's are in src/app.
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "version": "1.0.0" }');
  for (const page of pages) {
    for (const { lang, value, line } of page.find('code')) {
      if (lang !== 'ts' && lang !== 'html') continue;
      const name = /^\/\/ ([\w.-]+\.ts)\n/.exec(value)?.[1] ?? `${line}.${lang}`;
      const path = join(folder, page.path, name);
      write(path, value, { page: page.path, line });
      if (lang === 'html')
        write(`${path}.ts`, hostOf(name), { page: page.path, line, isHost: true });
    }
  }
  return samples;
}

/** Angular lets a misspelt key pass in `*directive="…; key value"`, and so never sets the input. */
function unknownInputs(file, checker) {
  const names = [];
  for (const component of file.statements.filter(ts.isClassDeclaration)) {
    const visitor = new TmplAstRecursiveVisitor();
    visitor.visitTemplate = (template) => {
      const unknown = template.templateAttrs.filter(
        (input) => input.value && !checker.getSymbolOfNode(input, component)?.bindings,
      );
      names.push(...unknown.map(({ name }) => name));
      tmplAstVisitAll(visitor, template.children);
    };
    tmplAstVisitAll(visitor, checker.getTemplate(component) ?? []);
  }
  return names.map((name) => ({ file, messageText: `No directive has the input "${name}".` }));
}

/**
 * Compiles the `ts` and `html` blocks of all pages in one run, with the workspace's strict options.
 * Returns each error and warning as `{ page, line, message }`.
 */
export function compileSamples(pages) {
  const samples = writeSamples(pages);
  const rootNames = [...scaffolding, ...samples.keys()].filter((path) => path.endsWith('.ts'));
  const options = {
    ...readConfiguration(join(root, 'tsconfig.json')).options,
    types: [],
    moduleDetection: ts.ModuleDetectionKind.Force,
    extendedDiagnostics: { checks: { unusedStandaloneImports: 'suppress' } },
    _enableTemplateTypeChecker: true,
  };
  const program = new NgtscProgram(rootNames, options, ts.createCompilerHost(options));
  const typescript = program.getTsProgram();

  // Asking file by file leaves out the library's own source, which another step checks.
  const files = rootNames.map((path) => typescript.getSourceFile(path));
  const diagnostics = [
    ...program.getNgOptionDiagnostics(),
    ...files.flatMap((file) => typescript.getSyntacticDiagnostics(file)),
    ...files.flatMap((file) => program.getNgSemanticDiagnostics(file.fileName)),
    ...files.flatMap((file) => unknownInputs(file, program.compiler.getTemplateTypeChecker())),
    // The compiler's present program has already resolved most types, for the templates.
    ...files.flatMap((file) => program.getReuseTsProgram().getSemanticDiagnostics(file)),
  ];

  return diagnostics.map(({ file, start, messageText }) => {
    const message = ts.flattenDiagnosticMessageText(messageText, '\n  ');
    const sample = file && samples.get(resolve(file.fileName));
    if (!sample) throw new Error(`${file?.fileName ?? 'The compiler'}: ${message}`);
    const hasPlace = start !== undefined && !sample.isHost;
    const offset = hasPlace ? file.getLineAndCharacterOfPosition(start).line + 1 : 0;
    return { page: sample.page, line: sample.line + offset, message };
  });
}
