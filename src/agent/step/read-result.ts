import { parseJson, type JsonObject } from '../../formats/json';
import { sharesKeyword } from '../../formats/keywords';
import { READ_RESULT } from '../conversation/call';
import type { Message } from '../conversation/message';
import { refuse, type Outcome } from '../conversation/outcome';
import { latestMasks } from '../redaction/masks';
import type { CheckResult, Toolbox, ToolSpec } from '../turn/toolbox';
import { shortenResult } from './shorten';

/** Small enough that a page fits any context window that holds a turn at all. */
const PAGE_CHARS = 2000;

/** The built-in tool that is offered while the prompt holds a shortened result. */
export const READ_RESULT_SPEC: ToolSpec = {
  name: READ_RESULT,
  description: "Search or page through the whole of a tool's latest result that was cut.",
  parameters: {
    type: 'object',
    properties: {
      tool: { type: 'string', description: 'The tool that gave the result' },
      search: { type: 'string', description: 'Words to look for' },
      page: { type: 'integer', description: 'From 1. Ignored in a search' },
    },
    required: ['tool'],
  },
};

/**
 * Lets a toolbox also run `read_result` on the results of a branch. The tool is not added to
 * `specs`, because `fitPrompt` offers it only when it is needed. A user's tool of that name is used instead.
 */
export function withResultReader(toolbox: Toolbox, branch: readonly Message[]): Toolbox {
  const { name } = READ_RESULT_SPEC;
  if (toolbox.specs.some((spec) => spec.name === name)) return toolbox;
  return {
    ...toolbox,
    check: (call, signal) =>
      call.name === name
        ? Promise.resolve(checkArguments(call.arguments))
        : toolbox.check(call, signal),
    run: (call, scope) =>
      call.name === name
        ? Promise.resolve(readResult(branch, call.arguments))
        : toolbox.run(call, scope),
  };
}

function checkArguments(args: JsonObject): CheckResult {
  const { tool, search, page } = args;
  const isValid =
    typeof tool === 'string' &&
    typeof (search ?? '') === 'string' &&
    Number.isInteger(Number(page ?? 1)) &&
    Number(page ?? 1) >= 1;
  return isValid
    ? { ok: true, arguments: args, conversions: [] }
    : refuse('bad-arguments', 'tool and search must be strings, and page a whole number from 1.');
}

function readResult(branch: readonly Message[], { tool, search, page }: JsonObject): Outcome {
  const results = branch.filter((message) => message.role === 'tool' && message.name === tool);
  // A later, short result of the same tool cannot be the one that was cut.
  const result = results.findLast(({ content }) => content.length > PAGE_CHARS) ?? results.at(-1);
  if (!result)
    return refuse('error', `There is no result of ${JSON.stringify(tool)} in this chat.`);
  // The stored result is the original, and reading it would undo the policy's change.
  if (latestMasks(branch).has(result.id))
    return refuse('denied', 'A policy changed this result, so the whole of it cannot be read.');

  const { content } = result;
  if (typeof search === 'string' && search.trim())
    return { ok: true, content: searchResult(content, search) };
  const pageCount = Math.max(1, Math.ceil(content.length / PAGE_CHARS));
  const number = Number(page ?? 1);
  if (number > pageCount) return refuse('error', `The result has only ${pageCount} pages.`);
  // A boundary moves forward by one rather than split a surrogate pair.
  const boundary = (index: number): number =>
    index + Number(/[\udc00-\udfff]/.test(content[index] ?? ''));
  const text = content.slice(boundary((number - 1) * PAGE_CHARS), boundary(number * PAGE_CHARS));
  return { ok: true, content: `${text}\n[Page ${number} of ${pageCount}.]` };
}

/** JSON is searched item by item. Other text is split into lines and sentences, and searched in the same way. */
function searchResult(content: string, query: string): string {
  const isJson = parseJson(content) !== undefined;
  const list = isJson ? content : JSON.stringify(content.split(/\n+|(?<=[.!?。])\s+/));
  if (!sharesKeyword(content, query))
    return `Nothing in the result matches ${JSON.stringify(query)}.`;
  return shortenResult(list, { limit: PAGE_CHARS, query, onlyMatches: true });
}
