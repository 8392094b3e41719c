import { parseDocument, stringify } from 'yaml';
import { MAX_INNER_NESTING, nestsTooDeeply, type Json } from '../agent/json';
import { messageOf, type Result } from '../agent/result';
import type { Policy } from './policy';
import { readPolicy } from './read';

export function policyToYaml(policy: Policy): string {
  return stringify(policy, { aliasDuplicateObjects: false });
}

/** Reads a policy in YAML, and so also in JSON. A fault comes with its line where that is known. */
export function policyFromYaml(text: string): Result<Policy> & { line?: number } {
  try {
    const document = parseDocument(text);
    const [error] = document.errors;
    if (error)
      return {
        ok: false,
        message: error.message.replace(/ at line \d+.*/s, '.'),
        line: error.linePos?.[0].line,
      };
    const value: unknown = document.toJS();
    if (nestsTooDeeply(value, MAX_INNER_NESTING))
      return { ok: false, message: 'The policy is nested too deeply.' };
    // YAML has values that JSON lacks, such as infinity, and what is stored must survive an export.
    const read = readPolicy(JSON.parse(JSON.stringify(value)) as Json);
    if (read.ok) return read;
    const node = document.getIn(read.message.split(' ', 1).join().split('.'), true) as
      { range?: number[] } | undefined;
    return { ...read, line: node?.range && text.slice(0, node.range[0]).split('\n').length };
  } catch (error) {
    return { ok: false, message: messageOf(error) };
  }
}
