import type { ToolSpec } from '../../agent';
import { isJsonObject, type Json, type JsonObject } from '../../formats/json';
import { findKeywords, splitWords } from '../../formats/keywords';
import { adaptSchema } from '../ollama/schema';

/** One parameter of a tool, with references in its schema written out. */
export interface Parameter {
  name: string;
  description: string;
  schema: JsonObject;
  isRequired: boolean;
}

/** A parameter, as the model is asked for it. */
export interface Field {
  parameter: Parameter;
  /** The model must give a value. */
  isForced: boolean;
  /** The only values that the model may give. Empty if it is free. */
  choices: Json[];
}

export function listParameters({ parameters }: ToolSpec): Parameter[] {
  const { properties, required } = adaptSchema(parameters).schema;
  return Object.entries(isJsonObject(properties) ? properties : {}).map(([name, given]) => {
    const schema = isJsonObject(given) ? given : {};
    return {
      name,
      description: typeof schema.description === 'string' ? schema.description : '',
      schema,
      isRequired: Array.isArray(required) && required.includes(name),
    };
  });
}

/** A parameter's name and description, without the notes in brackets that `adaptSchema` adds. */
export function describeParameter({ name, description }: Parameter): string {
  const text = description.replace(/\s*\([^]*\)$/, '').replace(/\.$/, '');
  return text ? `${name} (${text})` : name;
}

/** A server turns a schema into a grammar, and fails on many keywords. Arguments are checked in full afterwards. */
export function simplifySchema(schema: Json): JsonObject {
  const given: JsonObject = isJsonObject(schema) ? schema : {};
  const { type, enum: values, anyOf, items, properties, required } = given;
  if (Array.isArray(values) && values.length > 0) return { enum: values };
  if (Array.isArray(anyOf) && anyOf.length > 0) return { anyOf: anyOf.map(simplifySchema) };
  const children = Object.entries(isJsonObject(properties) ? properties : {});
  const names = children.map(([name]) => name);
  return {
    ...(type && { type }),
    ...(isJsonObject(items) && { items: simplifySchema(items) }),
    ...(children.length > 0 && {
      properties: Object.fromEntries(
        children.map(([name, child]) => [name, simplifySchema(child)]),
      ),
      required: names.filter((name) => Array.isArray(required) && required.includes(name)),
    }),
  };
}

const IDENTIFIER_WORDS = new Set(
  'id ids uuid guid identifier code ref reference key no num number sku isbn serial pin token plate barcode'.split(
    ' ',
  ),
);

/** Whether a parameter takes an id or a code, which nobody can work out from a name. */
export function takesIdentifier(parameter: Parameter): boolean {
  const { name, description, schema } = parameter;
  if (schema.enum) return false;
  const nameWords = splitWords(name);
  // "The number of rooms" is a count, and "the room's number" is an identifier.
  const text = description.replace(/\bnumbers? of\b|\bno\b/gi, '');
  if (takesNumber(parameter))
    return (
      [...nameWords, ...splitWords(text)].includes('id') || /.(_number|Number|_no)$/.test(name)
    );
  if (IDENTIFIER_WORDS.has(nameWords.at(-1) ?? '')) return true;
  // "A title or a record number" also takes words.
  const [firstAlternative = ''] = text.split(/ or /);
  return splitWords(firstAlternative).some((word) => IDENTIFIER_WORDS.has(word));
}

export function takesEmail({ name, description }: Parameter): boolean {
  return /^e?mail$|email_?address|_email$/i.test(name) || /\be-?mail address\b/i.test(description);
}

export function takesNumber({ schema }: Parameter): boolean {
  return schema.type === 'integer' || schema.type === 'number';
}

export function takesDate({ description }: Parameter): boolean {
  return /\bYYYY\b|\bformat: date\b/i.test(description);
}

/** Whether a tool looks something up by its name. */
export function searchesByName(tool: ToolSpec): boolean {
  return listParameters(tool).some(
    (one) =>
      /\b(sur)?name\b/i.test(splitWords(`${one.name} ${one.description}`).join(' ')) &&
      /^(search|find|look)/i.test(tool.name),
  );
}

const WRITING_VERBS = new Set(
  `add apply approve archive assign block book borrow buy cancel change charge clear close confirm create
   delete deposit disable drop edit enable enrol enroll erase extend file freeze grant hand handoff insert invite issue
   kill lend lock log make mark modify move order pay place post publish purchase put raise record refund
   register reject release remove rename renew reorder replace report reschedule reserve reset restart
   return revoke save schedule sell send set ship start stop store submit subscribe suspend switch transfer
   turn unlock unsubscribe update upload waive withdraw write`.split(/\s+/),
);
const READING_VERBS = new Set(
  `calculate check compute convert count describe fetch find get give gives list look lookup query read
   retrieve returns search show tell view`.split(/\s+/),
);

/**
 * Whether a tool probably changes something. Tools do not declare this, so it is judged by the verb
 * that starts the description or the name. A word that is also a noun, as in `order_status`, counts
 * only if the description does not start with a verb of reading.
 */
export function probablyWrites({ name, description }: ToolSpec): boolean {
  const [descriptionVerb = ''] = splitWords(description);
  const nameWords = splitWords(name);
  if (READING_VERBS.has(descriptionVerb) || READING_VERBS.has(nameWords[0] ?? '')) return false;
  const verbs = [descriptionVerb, descriptionVerb.replace(/s$/, ''), nameWords[0] ?? ''];
  return verbs.some((verb) => WRITING_VERBS.has(verb));
}

/** Whether a parameter takes something that a user would say, such as a name, as opposed to something that is looked up. */
export function takesWords(parameter: Parameter): boolean {
  const isName = /name|query|search|title|text/i.test(`${parameter.name} ${parameter.description}`);
  return (
    !takesIdentifier(parameter) &&
    (isName ||
      takesEmail(parameter) ||
      parameter.schema.type !== 'string' ||
      !!parameter.schema.enum ||
      !!parameter.schema.format)
  );
}

const GENERIC_WORDS = findKeywords('id no number code ref reference key name');

/** Whether a label such as `order` or `order_no` refers to what a text such as `order_id` names. */
export function refersTo(label: string, text: string): boolean {
  const specific = [...findKeywords(text)].filter((word) => !GENERIC_WORDS.has(word));
  const labelWords = findKeywords(label);
  return (!!label && label === text) || specific.some((word) => labelWords.has(word));
}
