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
import { TABLES } from './tables';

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
  ...TABLES,
  ask: ASK,
  model: MODEL,
  program: PROGRAM,
};

/** Tool code can pass any values at all, so the arguments are checked to be a plain JSON object. */
function readArguments([given = {}]: unknown[]): JsonObject {
  const args = parseJson(JSON.stringify(given));
  if (!isJsonObject(args))
    throw new TypeError('The arguments must be an object, and not nested too deeply.');
  return args;
}

function checkHostArguments({ schema, normalise }: HostFunction, args: JsonObject): CheckResult {
  const result = checkAgainstSchema(schema, args, 'The arguments');
  return result.ok
    ? { ok: true, arguments: normalise?.(args as never) ?? args, conversions: [] }
    : refuse('error', result.message);
}

/** The arguments of a host call as policies judge them, or nothing if they are invalid. */
export function normaliseHostArguments(name: string, args: JsonObject): JsonObject | undefined {
  const hostFunction = Object.hasOwn(FUNCTIONS, name) ? FUNCTIONS[name] : undefined;
  const checked = hostFunction && checkHostArguments(hostFunction, args);
  return checked?.ok ? checked.arguments : undefined;
}

/**
 * Creates `host.tools`. After the grant is checked, the sub-call is checked and judged like any
 * other call.
 */
export function createToolsHost(
  scope: CallScope,
  requireGrantToCall?: (name: string, args: JsonObject) => Promise<void>,
): HostFunctions {
  return {
    async 'tools.call'(given, signal) {
      const { name, arguments: args = {} } = readArguments(given);
      if (typeof name !== 'string' || !isJsonObject(args))
        throw new TypeError('A tool takes one object, with its arguments by name.');
      await requireGrantToCall?.(name, args);
      return unwrapOutcome(await scope.callTool({ name, arguments: args }, signal));
    },
  };
}

/**
 * Creates the `host` of one call. Every use of it is reported as a sub-call, and has no effect
 * before it is granted.
 */
export function createHost(
  installed: InstalledTool,
  environment: ToolEnvironment,
  scope: CallScope,
  callEnded: AbortSignal,
): HostFunctions {
  const grants = new CallGrants(installed);

  async function runHostFunction(
    { run, readsOutside }: HostFunction,
    args: JsonObject,
    subCallScope: CallScope,
  ): Promise<Outcome> {
    try {
      const value: Json = await run(args as never, {
        environment,
        installed,
        scope: subCallScope,
        requireGrant: (grant) => grants.require(grant, args, subCallScope),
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
        failure: subCallScope.signal.aborted
          ? { kind: 'stopped', message: 'The call ended first.' }
          : toFailure(error),
      };
    }
  }

  const host: HostFunctions = {};
  for (const [name, hostFunction] of Object.entries(FUNCTIONS)) {
    host[name] = async (given, signal) => {
      const outcome = await scope.callHost(
        {
          tool: installed.tool.name,
          call: { name, arguments: readArguments(given) },
          check: (args) => checkHostArguments(hostFunction, args),
          run: (args, subCallScope) => runHostFunction(hostFunction, args, subCallScope),
        },
        signal,
      );
      return unwrapOutcome(outcome);
    };
  }

  // A question about calling another tool is withdrawn when this call ends.
  const asker: Pick<CallScope, 'ask'> = { ask: (question) => scope.ask(question, callEnded) };
  return {
    ...host,
    ...createToolsHost(scope, (name, args) => grants.require(`tools ${name}`, args, asker)),
  };
}
