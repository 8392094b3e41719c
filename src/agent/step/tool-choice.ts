import { rankIndexes, scoreByKeywords } from '../../formats/keywords';
import type { Message } from '../conversation/message';
import type { ToolSpec } from '../turn/toolbox';
import { estimateTokens } from './token-estimate';

/**
 * Chooses the tools to offer when they do not all fit into `room` estimated tokens. The choice
 * depends only on the prompt up to the user's latest message, so it holds for the whole turn.
 */
export function chooseTools(
  tools: readonly ToolSpec[],
  prompt: readonly Message[],
  room: number,
): readonly ToolSpec[] {
  if (estimateTokens([], tools).tools <= room) return tools;
  const scores = scoreTools(tools, prompt);
  const chosen = new Set<number>();
  let used = 0;
  for (const index of rankIndexes(scores)) {
    used += estimateTokens([], tools.slice(index, index + 1)).tools;
    if (used > room && chosen.size > 0) break;
    chosen.add(index);
  }
  return tools.filter((_tool, index) => chosen.has(index));
}

/** Tools that the system prompt names come first. The rest are ranked by the user's message, and less by the turn before it. */
function scoreTools(tools: readonly ToolSpec[], prompt: readonly Message[]): number[] {
  const turnStart = prompt.findLastIndex(({ role }) => role === 'user');
  const before = prompt.slice(0, Math.max(0, turnStart));
  const previousTurn = before.slice(before.findLastIndex(({ role }) => role === 'user'));
  const previousWords = previousTurn.map((message) =>
    message.role === 'tool' ? message.name : message.content,
  );
  const system = prompt
    .flatMap(({ role, content }) => (role === 'system' ? content : []))
    .join(' ');
  const systemWords = new Set(system.match(/[\w.-]*\w/g));

  const texts = tools.map(({ name, description, parameters }) =>
    [name, description, JSON.stringify(parameters.properties ?? '')].join(' '),
  );
  const current = scoreByKeywords(texts, prompt[turnStart]?.content ?? '');
  const previous = scoreByKeywords(texts, previousWords.join(' '));
  return tools.map(({ name }, index) =>
    systemWords.has(name) ? Number.MAX_VALUE : (current[index] ?? 0) + (previous[index] ?? 0) / 4,
  );
}
