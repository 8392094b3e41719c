import path from 'node:path';

/** The folders of `src/`, lowest floor first. See docs/architecture.md. */
const FLOORS = [
  ['formats'],
  ['agent', 'sandbox', 'simulator'],
  ['models', 'tools', 'policy', 'documents', 'scenarios', 'telemetry', 'voice', 'hosting'],
  ['exchange'],
  ['workbench'],
  ['store', 'evals', 'api'],
  ['ui', 'cli', 'testing'],
  ['sdk'],
];

export const SOURCE = path.join(import.meta.dirname, 'src');

const folderOf = (file) => path.relative(SOURCE, file).split(path.sep)[0];
const floorOf = (folder) => FLOORS.findIndex((folders) => folders.includes(folder));

/** A folder imports only from lower floors, `agent/` is imported through its index, and only `ui/` knows Svelte. */
export const floors = {
  meta: {
    type: 'problem',
    messages: {
      homeless: '{{from}} is on no floor. Put this file with its subject.',
      upward: '{{from}}/ may import only from lower floors, and {{to}}/ is not on one.',
      internal: "Import from agent/ through its index.ts, which is the agent's vocabulary.",
      svelte: 'Only ui/ knows Svelte.',
    },
  },
  create(context) {
    const from = folderOf(context.filename);
    if (floorOf(from) < 0) {
      return { Program: (node) => context.report({ node, messageId: 'homeless', data: { from } }) };
    }

    function check({ source: node }) {
      const specifier = node?.value;
      if (typeof specifier !== 'string') return;
      if (!specifier.startsWith('.')) {
        if (from !== 'ui' && /(^|\/)svelte($|\/)/.test(specifier)) {
          context.report({ node, messageId: 'svelte' });
        }
        return;
      }
      const target = path.resolve(path.dirname(context.filename), specifier);
      const to = folderOf(target);
      const isInsideAgent = to === 'agent' && target !== path.join(SOURCE, 'agent');
      if (isInsideAgent && from !== 'agent' && !specifier.endsWith('.fixture')) {
        context.report({ node, messageId: 'internal' });
      }
      // The project's own package.json is on no floor.
      if (
        to !== from &&
        !specifier.endsWith('/package.json') &&
        !(floorOf(to) >= 0 && floorOf(to) < floorOf(from))
      ) {
        context.report({ node, messageId: 'upward', data: { from, to } });
      }
    }

    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
      TSImportType: check,
    };
  },
};
