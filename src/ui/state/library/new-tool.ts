import type { Tool } from '../../../tools/tool';
import { unusedName } from '../../../workbench/library/library';
import type { App } from '../app';
import type { Session } from '../chat/session.svelte';

const SOURCES = {
  typescript: `export default async function (args, host) {
  return \`Hello, \${args.name}!\`;
}
`,
  python: `async def main(args, host):
    return f"Hello, {args['name']}!"
`,
};

/** The changes that give a tool another language. Source that the user has written stays. */
export function changeLanguage({ source }: Tool, language: 'python' | undefined): Partial<Tool> {
  const isUntouched = !source.trim() || Object.values(SOURCES).includes(source);
  return { language, source: isUntouched ? SOURCES[language ?? 'typescript'] : source };
}

/** Adds a tool under a name that is free, switched on, and gives its key. */
export function addTool({ library }: App, tool: Tool): string {
  return library.create('tools', { ...tool, name: unusedName(library, 'tools', tool.name) }, true);
}

/** Adds a tool that works as it is, and gives its key. */
export function createTool(app: App): string {
  const parameters = {
    type: 'object',
    properties: { name: { type: 'string', description: 'Who to greet', examples: ['Ada'] } },
    required: ['name'],
  };
  const tool = {
    name: 'greet',
    description: 'Greet someone by name.',
    parameters,
    source: SOURCES.typescript,
  };
  return addTool(app, tool);
}

/** Adds a tool, switches it on in a chat, and opens it beside that chat. */
export async function startTool(app: App, session: Session): Promise<void> {
  await app.library.ready;
  const key = createTool(app);
  if (session.chat.tools) session.setEnabled(key, true);
  app.chats.pane.edit(key);
}
