import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import { noCycles } from './eslint.cycles.js';
import { floors, SOURCE } from './eslint.floors.js';
import svelteConfig from './svelte.config.js';

const TESTS = ['**/*.test.ts', '**/*.fixture.ts'];

export default defineConfig(
  globalIgnores(['dist', 'bundle', 'test-results']),
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['src/**/*.{ts,svelte}'],
    ignores: TESTS,
    extends: [ts.configs.strict],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    // ESLint would build the program anew for each component, and still take its props for `any`.
    // The types of those are left to svelte-check.
    files: ['src/**/*.ts'],
    ignores: TESTS,
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { project: true } },
    rules: {
      '@typescript-eslint/no-confusing-void-expression': 'off',
      // It is slow, and `erasableSyntaxOnly` allows no enum.
      '@typescript-eslint/no-unsafe-enum-assignment': 'off',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  svelte.configs.recommended,
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: ts.parser, svelteConfig } },
    // The type checker finds these, and also knows the names of types.
    rules: { 'no-undef': 'off' },
  },
  {
    files: ['src/**/*.{ts,svelte}'],
    plugins: { paddock: { rules: { floors, 'no-cycles': noCycles(SOURCE) } } },
    rules: { 'paddock/floors': 'error', 'paddock/no-cycles': 'error' },
  },
  {
    rules: {
      eqeqeq: 'error',
      'no-restricted-syntax': [
        'error',
        {
          selector: 'ObjectExpression > SpreadElement > ObjectExpression',
          message: 'Write these properties directly in the enclosing object.',
        },
      ],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
);
