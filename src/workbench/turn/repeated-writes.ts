/** Answers that are compared share the world outside the chat. So a tool that wrote for one of them must ask before it runs for another. */
import type { Message, SubCall, ToolMessage, ToolSpec } from '../../agent';
import { probablyWrites } from '../../models/guided/parameters';
import type { Policy } from '../../policy/policy';
import { buildLibrary, type Library } from '../library/library';

const READING_FUNCTIONS = /^(files\.(list|read)|store\.(keys|get)|tables\..*|ask|model)$/;

function isWrite({ host, remote, name, arguments: { method = 'GET' } }: SubCall): boolean {
  if (!host) return !!remote;
  return name === 'fetch' ? method !== 'GET' && method !== 'HEAD' : !READING_FUNCTIONS.test(name);
}

/** Nobody can tell what an MCP tool does, and a tool named like `send_mail` may write with a GET request. */
function mayHaveWritten(
  { name = '', remote, acts = [], failure }: ToolMessage,
  tools: readonly ToolSpec[],
): boolean {
  const spec = tools.find((tool) => tool.name === name);
  const hasFetched = acts.some((subCall) => subCall.host && subCall.name === 'fetch');
  return (
    (!!remote && failure?.kind !== 'denied') ||
    acts.some((subCall) => isWrite(subCall) && subCall.failure?.kind !== 'denied') ||
    (hasFetched && !!spec && probablyWrites(spec))
  );
}

/** Adds a policy that asks before each tool that may have written in `otherAnswers`. */
export function askBeforeRepeatedWrites(
  library: Library,
  otherAnswers: readonly Message[],
): Library {
  const specs = library.tools.map(({ definition }) => definition);
  const names = otherAnswers
    .filter((message) => message.role === 'tool')
    .filter((result) => mayHaveWritten(result, specs))
    .flatMap(({ name = '', acts = [] }) => [
      name,
      ...acts.flatMap((act) => (act.host ? [] : act.name)),
    ]);
  if (names.length === 0) return library;
  const definition: Policy = {
    id: 'ran-for-another-answer',
    applies_to: ['tool_call'],
    tools: [...new Set(names)],
    condition: { always: true },
    action: 'ask',
    reason:
      'This tool has already run for another answer to this question, and may have changed something.',
  };
  const entry = { key: definition.id, enabled: true, order: library.policies.length, definition };
  return { ...buildLibrary((kind) => library[kind]), policies: [...library.policies, entry] };
}
