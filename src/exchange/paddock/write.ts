import type { Bundle } from './bundle';
import { VERSION } from './schema';
import { createVersionStripper } from './versions';

export function writeFile({
  tools,
  policies,
  agents,
  scenarios,
  conversations,
  switches,
  extra,
}: Bundle): string {
  const strip = createVersionStripper({ tools, policies, agents, scenarios });
  const file = {
    format: 'paddock',
    version: VERSION,
    ...extra,
    tools,
    policies,
    ...(agents.length > 0 && { agents }),
    ...(scenarios.length > 0 && { scenarios }),
    conversations: conversations.map(({ extra, messages, ...known }) => ({
      ...known,
      ...extra,
      messages: strip(messages),
    })),
    switches,
  };
  return `${JSON.stringify(file, null, 2)}\n`;
}
