import { line, play, say } from '../../agent/turn.fixture';
import { withGuidedCalls } from './model';

/** A tool whose parameters are all required strings, given as `{ name: description }`, or as whole schemas. */
export function spec(name, description, parameters = {}) {
  const properties = Object.fromEntries(
    Object.entries(parameters).map(([key, given]) => [
      key,
      typeof given === 'string' ? { type: 'string', description: given } : given,
    ]),
  );
  const required = Object.keys(properties).filter((key) => !properties[key].optional);
  return { name, description, parameters: { type: 'object', properties, required } };
}

const FIND_RIDER = spec('find_rider', 'Find a rider by name.', { name: 'Full name' });
export const LIST_LESSONS = spec('list_lessons', "List a rider's lessons.", { rider: 'Rider id' });
export const CANCEL_LESSON = spec('cancel_lesson', 'Cancel a lesson.', { lesson_id: 'Lesson id' });
export const YARD_HOURS = spec('yard_hours', 'Opening hours of a yard.', { yard: 'Its name' });
export const TOOLS = [FIND_RIDER, LIST_LESSONS, CANCEL_LESSON, YARD_HOURS];

/** The answer to the first question of a turn, from `{ tool: what the user wants }`. */
export const needs = (wanted) => ({
  needs: Object.entries(wanted).map(([tool, what]) => ({ what, tool })),
});

/**
 * Runs a guided turn in the real loop. The scripted model gives `answers` to the questions in order,
 * and "Answer" to a plain request. Each of `results` is a tool's value, or a function that may throw.
 */
export async function playGuided(prompt, answers, results = {}, options = {}) {
  const { tools = TOOLS, ...rest } = options;
  const [requests, calls, unused] = [[], [], [...answers]];
  async function* reply(request) {
    requests.push(request);
    if (!request.format) return yield* say('Answer');
    const [key] = Object.keys(request.format.properties);
    if (key === 'message_to_user') return yield* say('{"message_to_user":"Message"}');
    const answer = unused.shift();
    if (!answer || !(key in answer))
      throw new Error(`No answer to: ${request.messages.at(-1).content}`);
    yield* say(JSON.stringify(answer));
  }
  async function run({ name, arguments: args }) {
    calls.push([name, args]);
    try {
      const result = results[name];
      return { ok: true, content: JSON.stringify(result.call ? result(args) : result) };
    } catch ({ message }) {
      return { ok: false, failure: { kind: 'error', message } };
    }
  }
  const played = await play({
    history: line({ role: 'user', content: prompt }),
    model: withGuidedCalls({ name: 'pony', reply }),
    toolbox: { specs: tools, check: async (call) => ({ ok: true, ...call, conversions: [] }), run },
    ...rest,
  });
  if (unused.length > 0) throw new Error(`Never asked for: ${JSON.stringify(unused)}`);
  const instruction = requests.at(-1)?.messages.at(-1).content.split('\n\n').at(-1);
  return { ...played, requests, calls, instruction };
}
