import type { Bundle } from './bundle';
import { VERSION } from './schema';
import { versionStripper } from './versions';

const NAME_LENGTH = 60;
/** Windows takes these for devices, with any extension. */
const DEVICE = /^(con|prn|aux|nul|(com|lpt)[\d¹²³])$/;

export function writeFile({
  tools,
  policies,
  agents,
  scenarios,
  conversations,
  switches,
  extra,
}: Bundle): string {
  const strip = versionStripper({ tools, policies, agents, scenarios });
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

/** A name that every file system takes, and no shell needs quoted. */
export function fileNameFor(title: string, extension = 'paddock.json'): string {
  const words = title
    .toLowerCase()
    .normalize()
    .match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu) ?? ['untitled'];
  const stem = Array.from(words.join('-')).slice(0, NAME_LENGTH).join('');
  return `${stem.replace(DEVICE, '$&-file')}.${extension}`;
}
