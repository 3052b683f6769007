import js from '@eslint/js';
import angular from 'angular-eslint';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { entryBoundaries } from './scripts/lint/entry-boundaries.mjs';
import { noCycles } from './scripts/lint/no-cycles.mjs';

const tests = ['**/*.spec.ts', '**/*.type-test.ts', '**/test-support/**/*.ts', 'e2e/**/*.ts'];

export default defineConfig(
  globalIgnores([
    'dist',
    'out-tsc',
    '.angular',
    '.cache',
    '**/test-results',
    'e2e/angularfire/{dist,src/written}',
  ]),
  {
    files: ['**/*.{js,mjs,ts}'],
    extends: [js.configs.recommended],
    plugins: {
      workspace: { rules: { 'entry-boundaries': entryBoundaries, 'no-cycles': noCycles } },
    },
    rules: {
      'workspace/entry-boundaries': 'error',
      'workspace/no-cycles': 'error',
      eqeqeq: ['error', 'smart'],
    },
  },
  { files: ['**/*.{js,mjs}'], languageOptions: { globals: globals.nodeBuiltin } },
  {
    files: ['**/*.ts'],
    extends: [
      typescript.configs.recommended,
      typescript.configs.stylistic,
      angular.configs.tsRecommended,
    ],
    processor: angular.processInlineTemplates,
    rules: {
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
      'no-restricted-globals': ['error', 'fit', 'fdescribe'],
    },
  },
  {
    files: ['**/*.ts'],
    ignores: tests,
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@angular-eslint/prefer-on-push-component-change-detection': 'error',
      '@angular-eslint/prefer-signals': 'error',
    },
  },
  {
    files: ['projects/ngx-liveconfig/**/*.ts'],
    ignores: tests,
    rules: {
      '@angular-eslint/component-selector': [
        'error',
        { type: 'element', prefix: 'rc', style: 'kebab-case' },
      ],
      '@angular-eslint/directive-selector': [
        'error',
        { type: 'attribute', prefix: 'rc', style: 'camelCase' },
      ],
    },
  },
  {
    // Fakes do nothing on purpose, and some tests set an app up with an NgModule.
    files: tests,
    rules: {
      '@typescript-eslint/no-empty-function': 'off',
      '@angular-eslint/prefer-standalone': 'off',
    },
  },
  {
    // A type test is compiled and never run.
    files: ['**/*.type-test.ts'],
    rules: {
      '@typescript-eslint/no-unused-expressions': 'off',
      '@typescript-eslint/no-unused-vars': 'off',
    },
  },
  {
    files: ['**/*.html'],
    extends: [angular.configs.templateRecommended, angular.configs.templateAccessibility],
    rules: { '@angular-eslint/template/no-any': 'error' },
  },
);
