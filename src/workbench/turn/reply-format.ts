import type { ReplyFormat } from '../../agent';
import { readJson } from '../../formats/read-json';
import { explainViolations } from '../../formats/schema-violation';
import type { Sandbox } from '../../sandbox/sandbox';

const MAX_PROBLEMS = 8;

/** Lists the ways in which a reply fails to fit the requested format. Ollama's grammar enforces only part of a schema. */
export async function checkReplyFormat(
  text: string,
  format: ReplyFormat,
  sandbox: Sandbox,
): Promise<string[]> {
  const read = readJson(text, 'The reply');
  if (!read.ok) return [read.message];
  if (format === 'json') return [];
  const checked = await sandbox.validate(format, read.value);
  if (!checked.ok) return [`The reply could not be checked. ${checked.error.message}`];
  return explainViolations(checked.value, read.value, 'The reply').slice(0, MAX_PROBLEMS);
}
