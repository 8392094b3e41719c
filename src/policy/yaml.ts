import { isJsonObject } from '../formats/json';
import { readYamlAs, stringifyAs, type Notation, type ResultWithLine } from '../formats/yaml';
import type { Policy } from './policy';
import { readPolicy } from './read';

/** Writes a policy for the editor. A Rego bundle is binary, so it is left out. */
export function policyToText(policy: Policy, notation: Notation): string {
  return stringifyAs(notation, { ...policy, bundle: undefined });
}

/** Reads a policy from the editor. A Rego policy keeps the bundle that it had in `before`. */
export function policyFromText(text: string, before?: Policy): ResultWithLine<Policy> {
  return readYamlAs(text, (value) => {
    const keepsBundle = before?.type === 'rego' && isJsonObject(value) && value.type === 'rego';
    return readPolicy(keepsBundle ? { ...value, bundle: before.bundle } : value);
  });
}
