import type { Tool } from '../../../tools/tool';
import { unusedName } from '../../../workbench/library/library';
import type { LibraryState } from './library.svelte';

export const EXAMPLE_SOURCES = {
  typescript: `export default async function (args, host) {
  return \`Hello, \${args.name}!\`;
}
`,
  python: `async def main(args, host):
    return f"Hello, {args['name']}!"
`,
};

/**
 * Returns the changes that switch a tool's language. The source is replaced only if the user has
 * not edited it.
 */
export function changeLanguage({ source }: Tool, language: 'python' | undefined): Partial<Tool> {
  const isUntouched = !source.trim() || Object.values(EXAMPLE_SOURCES).includes(source);
  return { language, source: isUntouched ? EXAMPLE_SOURCES[language ?? 'typescript'] : source };
}

/** Adds an enabled tool under an unused name, and returns its key. */
export function addTool(library: LibraryState, tool: Tool): string {
  return library.create('tools', { ...tool, name: unusedName(library, 'tools', tool.name) }, true);
}

/** Adds a working example tool, and returns its key. */
export function createTool(library: LibraryState): string {
  const parameters = {
    type: 'object',
    properties: { name: { type: 'string', description: 'Who to greet', examples: ['Ada'] } },
    required: ['name'],
  };
  const tool = {
    name: 'greet',
    description: 'Greet someone by name.',
    parameters,
    source: EXAMPLE_SOURCES.typescript,
  };
  return addTool(library, tool);
}

/** Adds an example skill, and returns its key. */
export function createSkill(library: LibraryState): string {
  return addTool(library, {
    name: 'minutes',
    description: 'How to write the minutes of a meeting. Use it when the user asks for minutes.',
    parameters: { type: 'object' },
    language: 'skill',
    source: '# Minutes\n\nList the decisions first. Then list who will do what, and by when.\n',
  });
}
