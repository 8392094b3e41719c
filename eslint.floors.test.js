import path from 'node:path';
import { RuleTester } from 'eslint';
import { describe, it } from 'vitest';
import { floors } from './eslint.floors.js';

Object.assign(RuleTester, { describe, it });

const file = (name, code, messageId) => ({
  filename: path.join(import.meta.dirname, 'src', name),
  code,
  ...(messageId && { errors: [{ messageId }] }),
});

new RuleTester().run('floors', floors, {
  valid: [
    file('tools/a.ts', "import '../sandbox/b'"),
    file('models/ollama/a.ts', "import '../b'"),
    file('ui/chat/a.ts', "import '../tools/b'; import 'svelte'"),
    file('tools/a.ts', "import '../agent'; import '../formats/json'"),
  ],
  invalid: [
    file('tools/a.ts', "import '../agent/loop'", 'internal'),
    file('formats/a.ts', "import '../agent'", 'upward'),
    file('agent/a.ts', "import '../models/b'", 'upward'),
    file('tools/a.ts', "export * from '../policy/b'", 'upward'),
    file('models/ollama/a.ts', "import('../../store/b')", 'upward'),
    file('ui/a.ts', "import '../../e2e/b'", 'upward'),
    file('store/a.ts', "import 'svelte/reactivity'", 'svelte'),
    file('utils/a.ts', 'export {}', 'homeless'),
  ],
});
