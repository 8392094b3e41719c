import type { Decision } from '../agent/guard';
import type { Message } from '../agent/message';

/** Text that is no Markdown, on one line. */
const plain = (text: string): string =>
  text.replace(/\s+/g, ' ').replace(/[\\`*_[\]<>#|~&$!]/g, '\\$&');

/** A quotation ends whatever is left open inside it. */
const quoted = (text: string): string => text.trim().replace(/\r\n?/g, '\n').replace(/^/gm, '> ');

function fenced(text: string, language = ''): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}

const decisionsOf = (decisions: readonly Decision[] = []): string =>
  decisions
    .map(
      ({ policy, action, point, reason }) =>
        `- ${plain(`${policy}: ${action} at ${point}${reason ? `. ${reason}` : ''}`)}`,
    )
    .join('\n');

function blocksOf(message: Message): (string | undefined | false)[] {
  const { content } = message;
  switch (message.role) {
    case 'system':
      return ['## System', quoted(content)];
    case 'user':
      return [
        ...(message.greeted
          ? [`## ${plain(message.greeted.agent)}`, quoted(message.greeted.text)]
          : []),
        '## User',
        content && quoted(content),
        ...(message.attachments ?? []).flatMap((file) => [
          `Attached: ${plain(file.name)}`,
          'text' in file && fenced(file.text),
        ]),
      ];
    case 'assistant': {
      const { agent = 'Assistant', model, simulated, greeting, calls = [], ending } = message;
      const maker = simulated ? 'simulated model' : model;
      return [
        `## ${plain(agent)}${maker ? ` (${plain(maker)})` : ''}`,
        greeting && quoted(greeting),
        decisionsOf(message.decisions),
        content.trim() && (message.structured ? fenced(content, 'json') : quoted(content)),
        ...calls.flatMap((call) => [
          `Calls ${plain(call.name)}:`,
          fenced(JSON.stringify(call.arguments, null, 2), 'json'),
        ]),
        ending && ending.kind !== 'answered' && `The turn ended: ${ending.kind}.`,
      ];
    }
    case 'tool': {
      const { name = 'a tool', handoff } = message;
      return [
        `### Result of ${plain(name)}`,
        decisionsOf(message.decisions),
        fenced(content),
        handoff && plain(`${handoff.from} handed over to ${handoff.to}.`),
      ];
    }
  }
}

/** One branch, for reading. */
export function markdownOf(title: string, path: readonly Message[]): string {
  return `${[`# ${plain(title)}`, ...path.flatMap(blocksOf)].filter(Boolean).join('\n\n')}\n`;
}
