import { Marked, type Token } from 'marked';
import type { Decision, Message } from '../agent';

/** Pairing marks takes time that grows with their square, so a text with more is not looked into. */
const MAX_MARKS = 2000;

/** Text that is no Markdown, on one line. */
const plain = (text: string): string =>
  text
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/[\\`*_[\]<>#|~&$!]|^[-+]|(?<=^\d+)[.)]/g, '\\$&');

function fenced(text: string, language = ''): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}

function isLive(token: Token): boolean {
  if (token.type === 'link') return !/^(https?|mailto):/i.test(token.href as string);
  return ['html', 'image', 'def'].includes(token.type);
}

/** Whether a viewer might run, load or hide some of it, where the chat shows it as text. */
function mayBeLive(markdown: string): boolean {
  if (!/<[^\s\d]|\][(:]/.test(markdown)) return false;
  if ((markdown.match(/[*_~`[<>\\\n]|[-+.)] /g)?.length ?? 0) > MAX_MARKS) return true;
  const [reader, tokens] = [new Marked(), [] as Token[]];
  try {
    void reader.walkTokens(reader.lexer(markdown), (token) => void tokens.push(token));
    return tokens.some(isLive);
  } catch {
    return true;
  }
}

/** A quotation ends whatever is left open inside it. */
function quoted(text: string): string {
  const quote = (inner: string): string => `> ${inner.replace(/\r\n?|\n/g, '\n> ')}`;
  const asMarkdown = quote(text.trim());
  return mayBeLive(asMarkdown) ? quote(fenced(text.trim())) : asMarkdown;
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
export function writeMarkdown(title: string, path: readonly Message[]): string {
  return `${[`# ${plain(title)}`, ...path.flatMap(blocksOf)].filter(Boolean).join('\n\n')}\n`;
}
