import {
  refuse,
  type CallScope,
  type CheckResult,
  type Message,
  type Outcome,
  type ReplyFormat,
} from '../../agent';
import { isJsonObject, parseJson, type Json, type JsonObject } from '../../formats/json';
import { checkAgainstSchema } from '../../formats/schema-check';
import type { Host } from '../../sandbox/sandbox';
import type { InstalledTool, ToolEnvironment } from '../environment';
import { Permissions } from '../grants';
import { FETCH } from './fetch';
import {
  failureOf,
  named,
  notAllowed,
  TEXT,
  valueOf,
  type HostFunction,
  type Use,
} from './host-function';
import { PROGRAM } from './program';
import { STORAGE } from './storage';

const ASK: HostFunction = {
  schema: named(
    {
      question: { type: 'string', maxLength: 2000 },
      choices: { type: 'array', items: TEXT, maxItems: 12 },
    },
    ['question'],
  ),
  async run(
    { question, choices = [] }: { question: string; choices?: string[] },
    { installed, scope, need }: Use,
  ) {
    await need('ask');
    const { text } = await scope.ask({
      kind: 'text',
      title: question,
      tool: installed.tool.name,
      choices,
    });
    if (text === undefined) throw notAllowed('The user did not answer.');
    return text;
  },
};

const MODEL: HostFunction = {
  schema: named(
    { prompt: TEXT, system: TEXT, format: { anyOf: [{ const: 'json' }, { type: 'object' }] } },
    ['prompt'],
  ),
  async run(
    { prompt, system, format }: { prompt: string; system?: string; format?: ReplyFormat },
    { scope, need }: Use,
  ) {
    await need('model');
    const messages: Message[] = [{ id: 'prompt', parent: null, role: 'user', content: prompt }];
    if (system) messages.unshift({ id: 'system', parent: null, role: 'system', content: system });
    const outcome = await scope.askModel(messages, format);
    return valueOf(outcome.ok && format ? { ...outcome, json: true } : outcome);
  },
};

const FUNCTIONS: Record<string, HostFunction> = {
  fetch: FETCH,
  ...STORAGE,
  ask: ASK,
  model: MODEL,
  program: PROGRAM,
};

/** Tool code can make up any arguments at all. */
function argumentsOf([given = {}]: unknown[]): JsonObject {
  const args = parseJson(JSON.stringify(given));
  if (!isJsonObject(args))
    throw new TypeError('The arguments must be an object, and not nested too deeply.');
  return args;
}

function check({ schema, normalise }: HostFunction, args: JsonObject): CheckResult {
  const read = checkAgainstSchema(schema, args, 'The arguments');
  return read.ok
    ? { ok: true, arguments: normalise?.(args as never) ?? args, conversions: [] }
    : refuse('error', read.message);
}

/** `host.tools`. `need` is asked for each tool, and the inner call is then checked and judged like any other. */
export function toolsHost(
  scope: CallScope,
  need?: (name: string, args: JsonObject) => Promise<void>,
): Host {
  return {
    async 'tools.call'(given, signal) {
      const { name, arguments: args = {} } = argumentsOf(given);
      if (typeof name !== 'string' || !isJsonObject(args))
        throw new TypeError('A tool takes one object, with its arguments by name.');
      await need?.(name, args);
      return valueOf(await scope.callTool({ name, arguments: args }, signal));
    },
  };
}

/** The `host` of one call. Every use is reported, and none has any effect before it is granted. */
export function hostFor(
  installed: InstalledTool,
  world: ToolEnvironment,
  scope: CallScope,
  over: AbortSignal,
): Host {
  const permissions = new Permissions(installed);

  async function perform(
    { run, readsOutside }: HostFunction,
    args: JsonObject,
    inner: CallScope,
  ): Promise<Outcome> {
    try {
      const value: Json = await run(args as never, {
        world,
        installed,
        scope: inner,
        need: (grant) => permissions.need(grant, args, inner),
      });
      return {
        ok: true,
        content: JSON.stringify(value),
        json: true,
        ...(readsOutside?.(args as never) && { outside: true }),
      };
    } catch (error) {
      return {
        ok: false,
        failure: inner.signal.aborted
          ? { kind: 'stopped', message: 'The call ended first.' }
          : failureOf(error),
      };
    }
  }

  const uses = Object.entries(FUNCTIONS).map(([name, hostFunction]): [string, Host[string]] => [
    name,
    async (given, signal) =>
      valueOf(
        await scope.callHost(
          {
            tool: installed.tool.name,
            call: { name, arguments: argumentsOf(given) },
            check: (args) => check(hostFunction, args),
            run: (args, inner) => perform(hostFunction, args, inner),
          },
          signal,
        ),
      ),
  ]);
  const asking = { ask: (question: Parameters<CallScope['ask']>[0]) => scope.ask(question, over) };
  return {
    ...Object.fromEntries(uses),
    ...toolsHost(scope, (name, args) => permissions.need(`tools ${name}`, args, asking)),
  };
}
