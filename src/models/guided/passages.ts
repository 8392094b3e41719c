import {
  findOwnWords,
  isHandoff,
  QUERY_SQL,
  READ_DOCUMENT,
  SEARCH_DOCUMENTS,
  type ModelRequest,
  type ToolSpec,
} from '../../agent';
import { findKeywords, listNames, sharesKeyword } from '../../formats/keywords';
import { probablyWrites } from './parameters';

/**
 * Narrows the tools for a message that came with passages of documents. A small model does better to
 * answer from the passages than to search again. It would also feed their numbers to any tool, so a
 * tool that only reads stays only if the user's own words have to do with it.
 */
export function narrowToolsForPassages(request: ModelRequest): ModelRequest {
  const latest = request.messages.findLast((message) => message.role === 'user');
  if (!latest?.hasPassages) return request;
  const ownWords = findOwnWords(latest);
  const keywords = new Set(findKeywords(ownWords));
  const hasArithmetic = /\d\s*[-+*/×÷^%]/.test(ownWords);
  // If the passages have every name of the question, one common word such as "day" does not point to a tool.
  const passages = latest.content.slice(0, latest.content.length - ownWords.length);
  const names = listNames(ownWords);
  const isAboutPassages = names.length > 0 && names.every((name) => passages.includes(name));
  function isKept(tool: ToolSpec): boolean {
    if (tool.name === SEARCH_DOCUMENTS || tool.name === READ_DOCUMENT) return false;
    if (hasArithmetic || tool.name === QUERY_SQL || isHandoff(tool) || probablyWrites(tool))
      return true;
    const shared = [...findKeywords(`${tool.name} ${tool.description}`)].filter((word) =>
      keywords.has(word),
    );
    return shared.length > (isAboutPassages ? 1 : 0) || sharesKeyword(tool.name, ownWords);
  }
  return { ...request, tools: request.tools.filter(isKept) };
}
