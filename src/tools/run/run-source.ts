import type { CallScope, Failure, Outcome } from '../../agent';
import type { JsonObject } from '../../formats/json';
import { errorMessage } from '../../formats/result';
import type { SandboxError } from '../../sandbox/protocol/messages';
import type { RecordedReadings } from '../../sandbox/protocol/readings';
import type { HostFunctions, Sandbox } from '../../sandbox/sandbox';
import type { ToolEnvironment } from '../environment';
import { toFailure } from '../failure-error';
import pythonAdapter from '../host/adapter.py?raw';
import adapter from '../host/adapter.ts?raw';
import { resolveLimits, type Tool } from '../tool';

const NO_FRAME =
  'Python tools run only in the browser, which can confine them in a frame with no origin. Here they would run unconfined.';

async function sandboxFor(
  { language = 'typescript' }: Tool,
  { sandbox, python }: ToolEnvironment,
): Promise<Sandbox> {
  if (language === 'typescript' || language === 'javascript') return sandbox;
  if (language === 'mcp')
    throw new Error('This tool belongs to an MCP server. Add that server to use it.');
  if (language !== 'python')
    throw new Error(`Tools in the language ${JSON.stringify(language)} cannot be run.`);
  if (!python) throw new Error(NO_FRAME);
  return python().catch((error: unknown) =>
    Promise.reject(new Error(`Python could not be loaded: ${errorMessage(error)}`)),
  );
}

/** Runs a tool's code in the sandbox for its language. `hostFor` is given a signal for the call's end. */
export async function runSource(
  tool: Tool,
  args: JsonObject,
  world: ToolEnvironment,
  scope: CallScope,
  hostFor: (over: AbortSignal) => HostFunctions,
): Promise<Outcome> {
  const loaded = new AbortController();
  const stopped = new Promise<Sandbox>((resolve) =>
    scope.signal.addEventListener('abort', () => resolve(world.sandbox), loaded),
  );
  const sandbox = await Promise.race([sandboxFor(tool, world), stopped]).catch(errorMessage);
  loaded.abort();
  if (typeof sandbox === 'string')
    return { ok: false, failure: { kind: 'load-error', message: sandbox } };

  // A failure of the host's that the tool lets through keeps its kind.
  const kinds = new Map<string, Failure['kind']>();
  const over = new AbortController();
  const host = Object.entries(hostFor(over.signal)).map(
    ([name, use]): [string, HostFunctions[string]] => [
      name,
      (...given) =>
        Promise.resolve(use(...given)).catch((error: unknown) => {
          kinds.set(errorMessage(error), toFailure(error).kind);
          throw error;
        }),
    ],
  );
  const program = {
    source: tool.source,
    argsJson: JSON.stringify(args),
    limits: resolveLimits(tool),
    adapter: tool.language === 'python' ? pythonAdapter : adapter,
    readings: scope.fixedReadings() as RecordedReadings | undefined,
  };
  const ran = await sandbox.run(program, Object.fromEntries(host), scope);
  over.abort();
  if (ran.readings) scope.recordReadings(ran.readings as JsonObject);

  if (!ran.ok)
    return {
      ok: false,
      failure: failureFrom(ran.error, kinds.get(ran.error.message)),
      logs: ran.console,
    };
  const isText = ran.value.startsWith('"');
  return {
    ok: true,
    ...(isText ? { content: JSON.parse(ran.value) as string } : { content: ran.value, json: true }),
    logs: ran.console,
  };
}

function failureFrom(
  { name, message, ...fault }: SandboxError,
  hostKind: Failure['kind'] | undefined,
): Failure {
  if (hostKind) return { ...fault, message, kind: hostKind };
  const named = name && name !== 'Error' && fault.kind !== 'bad-result';
  return { ...fault, message: named ? `${name}: ${message}` : message };
}
