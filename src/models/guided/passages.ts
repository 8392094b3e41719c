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
import { findSpecificKeywords } from './fit';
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
  const passages = latest.content.slice(0, latest.content.length - ownWords.length);
  const keywords = findKeywords(ownWords);
  const tellingWords = findTellingWords(ownWords, passages);
  const hasArithmetic = /\d\s*[-+*/×÷^%]/.test(ownWords);
  function isKept(tool: ToolSpec): boolean {
    if (tool.name === SEARCH_DOCUMENTS || tool.name === READ_DOCUMENT) return false;
    if (hasArithmetic || tool.name === QUERY_SQL || isHandoff(tool) || probablyWrites(tool))
      return true;
    const shared = findSpecificKeywords(tool.description).filter((word) => keywords.has(word));
    return (
      sharesKeyword(tool.name, ownWords) ||
      shared.length > 1 ||
      shared.some((word) => tellingWords.includes(word))
    );
  }
  return { ...request, tools: request.tools.filter(isKept) };
}

/**
 * The words of a question that are each enough to point to a tool. A common word such as "day" is not
 * enough if the passages account for the question: if they have all of its names, or else that word.
 */
function findTellingWords(question: string, passages: string): string[] {
  const keywords = [...findKeywords(question)];
  const names = listNames(question);
  if (names.length > 0) return names.every((name) => passages.includes(name)) ? [] : keywords;
  const ofPassages = findKeywords(passages);
  return keywords.filter((word) => !ofPassages.has(word));
}
