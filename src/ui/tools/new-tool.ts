import { freeName } from '../../workbench/library';
import type { App } from '../app';
import type { Session } from '../chat/session.svelte';

const SOURCE = `export default async function (args, host) {
  return \`Hello, \${args.name}!\`;
}
`;

/** Adds a tool that works as it is, and gives its key. */
export function createTool({ library }: App): string {
  const parameters = {
    type: 'object',
    properties: { name: { type: 'string', description: 'Who to greet' } },
    required: ['name'],
  };
  const tool = {
    name: freeName(library, 'tools', 'greet'),
    description: 'Greet someone by name.',
    parameters,
    source: SOURCE,
  };
  return library.create('tools', tool, true);
}

/** Adds a tool, switches it on in a chat, and opens it beside that chat. */
export function startTool(app: App, session: Session): void {
  const key = createTool(app);
  if (session.chat.tools) session.switch(key, true);
  app.chats.pane.edit(key);
}
