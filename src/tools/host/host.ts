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
import type { HostFunctions } from '../../sandbox/sandbox';
import type { InstalledTool, ToolEnvironment } from '../environment';
import { createDeniedError, toFailure } from '../failure-error';
import { CallGrants } from '../grants';
import { FETCH } from './fetch';
import {
  argumentsSchema,
  TEXT,
  unwrapOutcome,
  type HostCallContext,
  type HostFunction,
} from './host-function';
import { PROGRAM } from './program';
import { STORAGE } from './storage';

const ASK: HostFunction = {
  schema: argumentsSchema(
    {
      question: { type: 'string', maxLength: 2000 },
      choices: { type: 'array', items: TEXT, maxItems: 12 },
    },
    ['question'],
  ),
  async run(
    { question, choices = [] }: { question: string; choices?: string[] },
    { installed, scope, requireGrant }: HostCallContext,
  ) {
    await requireGrant('ask');
    const { text } = await scope.ask({
      kind: 'text',
      title: question,
      tool: installed.tool.name,
      choices,
    });
    if (text === undefined) throw createDeniedError('The user did not answer.');
    return text;
  },
};

const MODEL: HostFunction = {
  schema: argumentsSchema(
    { prompt: TEXT, system: TEXT, format: { anyOf: [{ const: 'json' }, { type: 'object' }] } },
    ['prompt'],
  ),
  async run(
    { prompt, system, format }: { prompt: string; system?: string; format?: ReplyFormat },
    { scope, requireGrant }: HostCallContext,
  ) {
    await requireGrant('model');
    const messages: Message[] = [{ id: 'prompt', parent: null, role: 'user', content: prompt }];
    if (system) messages.unshift({ id: 'system', parent: null, role: 'system', content: system });
    const outcome = await scope.askModel(messages, format);
    return unwrapOutcome(outcome.ok && format ? { ...outcome, json: true } : outcome);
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
export function createToolsHost(
  scope: CallScope,
  need?: (name: string, args: JsonObject) => Promise<void>,
): HostFunctions {
  return {
    async 'tools.call'(given, signal) {
      const { name, arguments: args = {} } = argumentsOf(given);
      if (typeof name !== 'string' || !isJsonObject(args))
        throw new TypeError('A tool takes one object, with its arguments by name.');
      await need?.(name, args);
      return unwrapOutcome(await scope.callTool({ name, arguments: args }, signal));
    },
  };
}

/** The `host` of one call. Every use is reported, and none has any effect before it is granted. */
export function createHost(
  installed: InstalledTool,
  environment: ToolEnvironment,
  scope: CallScope,
  over: AbortSignal,
): HostFunctions {
  const permissions = new CallGrants(installed);

  async function perform(
    { run, readsOutside }: HostFunction,
    args: JsonObject,
    inner: CallScope,
  ): Promise<Outcome> {
    try {
      const value: Json = await run(args as never, {
        environment,
        installed,
        scope: inner,
        requireGrant: (grant) => permissions.require(grant, args, inner),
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
          : toFailure(error),
      };
    }
  }

  const uses = Object.entries(FUNCTIONS).map(
    ([name, hostFunction]): [string, HostFunctions[string]] => [
      name,
      async (given, signal) =>
        unwrapOutcome(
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
    ],
  );
  const asking = { ask: (question: Parameters<CallScope['ask']>[0]) => scope.ask(question, over) };
  return {
    ...Object.fromEntries(uses),
    ...createToolsHost(scope, (name, args) => permissions.require(`tools ${name}`, args, asking)),
  };
}
