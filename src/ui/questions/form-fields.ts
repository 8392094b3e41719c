/** Reads the flat JSON Schema with which an MCP server asks for a form. */
import { isJsonObject, type Json, type JsonObject } from '../../formats/json';
import { listParameters } from '../../tools/parameters';

export interface FormField {
  name: string;
  label: string;
  hint?: string;
  required: boolean;
  control:
    | 'checkbox'
    | 'choice'
    | 'choices'
    | 'number'
    | 'email'
    | 'url'
    | 'date'
    | 'datetime-local'
    | 'text';
  /** For a choice: each value, and its label. */
  options: [value: string, label: string][];
  /** The attributes with which the browser checks an input. */
  limits: Partial<Record<'min' | 'max' | 'minlength' | 'maxlength', number>> & { step?: 1 | 'any' };
  initial?: Json;
}

const FORMATS: Partial<Record<string, FormField['control']>> = {
  email: 'email',
  uri: 'url',
  date: 'date',
  'date-time': 'datetime-local',
};

const asText = (value: Json | undefined): string | undefined =>
  typeof value === 'string' ? value : undefined;
const asNumber = (value: Json | undefined): number | undefined =>
  typeof value === 'number' ? value : undefined;
const asList = (value: Json | undefined): Json[] => (Array.isArray(value) ? value : []);

export function readFormFields(root: JsonObject): FormField[] {
  return listParameters(root).map(({ name, required, schema: given }) => {
    const schema = isJsonObject(given) ? given : {};
    const options = readOptions(isJsonObject(schema.items) ? schema.items : schema);
    const { minimum, maximum, minLength, maxLength, type } = schema;
    return {
      name,
      label: asText(schema.title) ?? name,
      hint: asText(schema.description),
      required,
      control: chooseControl(schema, options.length > 0),
      options,
      limits: {
        min: asNumber(minimum),
        max: asNumber(maximum),
        minlength: asNumber(minLength),
        maxlength: asNumber(maxLength),
        step: type === 'integer' ? 1 : 'any',
      },
      initial: schema.default,
    };
  });
}

function readOptions({ enum: values, enumNames, oneOf, anyOf }: JsonObject): FormField['options'] {
  const titled = asList(oneOf ?? anyOf).filter(isJsonObject);
  const pairs = [
    ...asList(values).map((value, index) => [value, asList(enumNames)[index]]),
    ...titled.map((option) => [option.const, option.title]),
  ];
  return pairs.flatMap(([value, label]): FormField['options'] =>
    typeof value === 'string' ? [[value, asText(label) ?? value]] : [],
  );
}

function chooseControl({ type, format }: JsonObject, hasOptions: boolean): FormField['control'] {
  if (type === 'boolean') return 'checkbox';
  if (type === 'array') return 'choices';
  if (hasOptions) return 'choice';
  if (type === 'number' || type === 'integer') return 'number';
  return FORMATS[asText(format) ?? ''] ?? 'text';
}

/** A field that is left empty is left out. */
export function readFormValues(fields: readonly FormField[], data: FormData): JsonObject {
  const entries = fields.flatMap(({ name, control, required }): [string, Json][] => {
    const values = data
      .getAll(name)
      .filter((value) => typeof value === 'string' && value !== '') as string[];
    const [value] = values;
    if (control === 'checkbox') return [[name, !!value]];
    if (control === 'choices') return values.length > 0 || required ? [[name, values]] : [];
    if (value === undefined) return [];
    if (control === 'datetime-local') return [[name, new Date(value).toISOString()]];
    return [[name, control === 'number' ? Number(value) : value]];
  });
  return Object.fromEntries(entries);
}
