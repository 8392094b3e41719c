// Small builders for JSON Schemas.
export const text = { type: 'string' };
export const id = { type: 'string', minLength: 1, maxLength: 200 };
/** A number that is not negative. */
export const amount = { type: 'number', minimum: 0 };
export const time = { ...amount, maximum: 8.64e15, description: 'Milliseconds since 1970' };
/** A field that is either `true` or absent. */
export const flag = { const: true };
export const anyObject = { type: 'object' };

export const list = (items: object): object => ({ type: 'array', items });
export const record = (required: string[], properties: object): object => ({
  type: 'object',
  required,
  properties,
});
/** Several properties that are each an `amount`. */
export const amounts = (...names: string[]): object =>
  Object.fromEntries(names.map((name) => [name, amount]));
/** An integer property for each limit. */
export const bounded = (limits: Record<string, { min: number; max: number }>): object =>
  Object.fromEntries(
    Object.entries(limits).map(([name, { min, max }]) => [
      name,
      { type: 'integer', minimum: min, maximum: max },
    ]),
  );

export const base64 = (maxBytes: number): object => ({
  ...text,
  maxLength: Math.ceil(maxBytes / 3) * 4,
  description: 'Base64',
});

/** An object with any keys, whose values all match `items`. */
export const byName = (items: object): object => ({ type: 'object', additionalProperties: items });
