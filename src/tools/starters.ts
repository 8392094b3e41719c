import calculate from './starters/calculate.ts?raw';
import convertUnits from './starters/convert-units.ts?raw';
import dateMath from './starters/date-math.ts?raw';
import type { Tool } from './tool';

const UNITS =
  'm mm cm km in ft yd mi kg mg g t oz lb l ml cup gal m2 km2 ha ft2 acre m/s km/h mph kn s min h day week C F K';

/**
 * The tools that a new library starts with, which the user can edit or delete. Their sources are in
 * `starters/`.
 */
export const STARTER_TOOLS: Tool[] = [
  {
    name: 'calculate',
    description: 'Work out an arithmetic expression. Use it for any sum.',
    parameters: {
      type: 'object',
      properties: {
        expression: {
          type: 'string',
          description: 'Has + - * / ^ mod, round, min, max, log, ln, sin, pi',
          examples: ['(2 + 3) * sqrt(16)'],
        },
      },
      required: ['expression'],
    },
    source: calculate,
  },
  {
    name: 'date_math',
    description:
      "Give today's date or a date's weekday, add days or months, or count the days until another date.",
    parameters: {
      type: 'object',
      properties: {
        date: { type: 'string', description: 'YYYY-MM-DD. Leave out for today' },
        add_days: {
          type: 'integer',
          description: 'Positive for the future, negative for the past',
        },
        add_months: {
          type: 'integer',
          description: 'Positive for the future, negative for the past',
        },
        until: { type: 'string', description: 'YYYY-MM-DD, to count the days until then' },
      },
    },
    source: dateMath,
  },
  {
    name: 'convert_units',
    description: 'Convert a length, mass, volume, area, speed, time or temperature.',
    parameters: {
      type: 'object',
      properties: {
        value: { type: 'number' },
        from: { type: 'string', enum: UNITS.split(' ') },
        to: { type: 'string', enum: UNITS.split(' ') },
      },
      required: ['value', 'from', 'to'],
    },
    source: convertUnits,
  },
];
