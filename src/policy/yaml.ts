import { isJsonObject } from '../formats/json';
import { readYamlAs, stringifyAs, type Notation, type ResultWithLine } from '../formats/yaml';
import type { Policy } from './policy';
import { readPolicy } from './read';

/** A policy as it is edited: without its bundle, which is no text. */
export function policyToText(policy: Policy, notation: Notation): string {
  return stringifyAs(notation, { ...policy, bundle: undefined });
}

/** `before` lends its bundle. */
export function policyFromText(text: string, before?: Policy): ResultWithLine<Policy> {
  return readYamlAs(text, (value) => {
    const keepsBundle = before?.type === 'rego' && isJsonObject(value) && value.type === 'rego';
    return readPolicy(keepsBundle ? { ...value, bundle: before.bundle } : value);
  });
}
