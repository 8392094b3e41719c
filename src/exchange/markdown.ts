import { Marked, type Token } from 'marked';
import type { Decision, Message } from '../agent';

/**
 * Parsing takes quadratic time in the number of delimiters, so a text with more is treated as
 * unsafe unparsed.
 */
const MAX_DELIMITERS = 2000;

/** Escapes plain text and puts it on one line. */
const escapeInline = (text: string): string =>
  text
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/[\\`*_[\]<>#|~&$!]|^[-+]|(?<=^\d+)[.)]/g, '\\$&');

function toCodeBlock(text: string, language = ''): string {
  const longest = (text.match(/`+/g) ?? []).reduce((max, { length }) => Math.max(max, length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}

function isUnsafeToken(token: Token): boolean {
  if (token.type === 'link') return !/^(https?|mailto):/i.test(token.href as string);
  return ['html', 'image', 'def'].includes(token.type);
}

/** Whether a Markdown viewer might run, load or hide something that the chat shows as text. */
function mayBeUnsafe(markdown: string): boolean {
  if (!/<[^\s\d]|\][(:]/.test(markdown)) return false;
  if ((markdown.match(/[*_~`[<>\\\n]|[-+.)] /g)?.length ?? 0) > MAX_DELIMITERS) return true;
  const reader = new Marked();
  const tokens: Token[] = [];
  try {
    void reader.walkTokens(reader.lexer(markdown), (token) => void tokens.push(token));
    return tokens.some(isUnsafeToken);
  } catch {
    return true;
  }
}

/**
 * Text goes in a block quote, because a quote closes any fence or list that is left open inside
 * it.
 */
function toBlockQuote(text: string): string {
  const quote = (inner: string): string => `> ${inner.replace(/\r\n?|\n/g, '\n> ')}`;
  const asMarkdown = quote(text.trim());
  return mayBeUnsafe(asMarkdown) ? quote(toCodeBlock(text.trim())) : asMarkdown;
}

const formatDecisions = (decisions: readonly Decision[] = []): string =>
  decisions
    .map(
      ({ policy, action, point, reason }) =>
        `- ${escapeInline(`${policy}: ${action} at ${point}${reason ? `. ${reason}` : ''}`)}`,
    )
    .join('\n');

function formatMessage(message: Message): (string | undefined | false)[] {
  const { content } = message;
  switch (message.role) {
    case 'system':
      return ['## System', toBlockQuote(content)];
    case 'user':
      return [
        ...(message.greeted
          ? [`## ${escapeInline(message.greeted.agent)}`, toBlockQuote(message.greeted.text)]
          : []),
        '## User',
        content && toBlockQuote(content),
        ...(message.attachments ?? []).flatMap((file) => [
          `Attached: ${escapeInline(file.name)}`,
          'text' in file && toCodeBlock(file.text),
        ]),
      ];
    case 'assistant': {
      const { agent = 'Assistant', model, simulated, greeting, calls = [], ending } = message;
      const modelLabel = simulated ? 'simulated model' : model;
      return [
        `## ${escapeInline(agent)}${modelLabel ? ` (${escapeInline(modelLabel)})` : ''}`,
        greeting && toBlockQuote(greeting),
        formatDecisions(message.decisions),
        content.trim() &&
          (message.structured ? toCodeBlock(content, 'json') : toBlockQuote(content)),
        ...calls.flatMap((call) => [
          `Calls ${escapeInline(call.name)}:`,
          toCodeBlock(JSON.stringify(call.arguments, null, 2), 'json'),
        ]),
        ending && ending.kind !== 'answered' && `The turn ended: ${ending.kind}.`,
      ];
    }
    case 'tool': {
      const { name = 'a tool', handoff } = message;
      return [
        `### Result of ${escapeInline(name)}`,
        formatDecisions(message.decisions),
        toCodeBlock(content),
        handoff && escapeInline(`${handoff.from} handed over to ${handoff.to}.`),
      ];
    }
  }
}

/** Writes one branch of a conversation as a Markdown document. */
export function writeMarkdown(title: string, path: readonly Message[]): string {
  return `${[`# ${escapeInline(title)}`, ...path.flatMap(formatMessage)].filter(Boolean).join('\n\n')}\n`;
}
