import type { CallScope, Failure, Outcome } from '../../agent';
import type { JsonObject } from '../../formats/json';
import { errorMessage } from '../../formats/result';
import type { SandboxError } from '../../sandbox/protocol/messages';
import type { RecordedReadings } from '../../sandbox/protocol/readings';
import type { HostFunctions, Sandbox } from '../../sandbox/sandbox';
import { readContent, readOwnContent } from '../content';
import type { ToolEnvironment } from '../environment';
import { toFailure } from '../failure-error';
import pythonAdapter from '../host/adapter.py?raw';
import adapter from '../host/adapter.ts?raw';
import { resolveLimits, type Tool } from '../tool';

const PYTHON_UNAVAILABLE =
  'Python tools run only in the browser, which can confine them in a frame with no origin. Here they would run unconfined.';

async function loadSandbox(
  { language = 'typescript' }: Tool,
  { sandbox, python }: ToolEnvironment,
): Promise<Sandbox> {
  if (language === 'typescript' || language === 'javascript') return sandbox;
  if (language === 'mcp')
    throw new Error('This tool belongs to an MCP server. Add that server to use it.');
  if (language !== 'python')
    throw new Error(`Tools in the language ${JSON.stringify(language)} cannot be run.`);
  if (!python) throw new Error(PYTHON_UNAVAILABLE);
  return python().catch((error: unknown) =>
    Promise.reject(new Error(`Python could not be loaded: ${errorMessage(error)}`)),
  );
}

/**
 * Runs a tool's code in the sandbox for its language. `createHost` is given a signal that is aborted
 * when the call ends.
 */
export async function runSource(
  tool: Tool,
  args: JsonObject,
  environment: ToolEnvironment,
  scope: CallScope,
  createHost: (callEnded: AbortSignal) => HostFunctions,
): Promise<Outcome> {
  // Stop must not wait for Python to load. Any sandbox will do then, since it only reports the stop.
  const loaded = new AbortController();
  const stopped = new Promise<Sandbox>((resolve) =>
    scope.signal.addEventListener('abort', () => resolve(environment.sandbox), loaded),
  );
  const sandbox = await Promise.race([loadSandbox(tool, environment), stopped]).catch(errorMessage);
  loaded.abort();
  if (typeof sandbox === 'string')
    return { ok: false, failure: { kind: 'load-error', message: sandbox } };

  const callEnded = new AbortController();
  const program = {
    source: tool.source,
    argsJson: JSON.stringify(args),
    limits: resolveLimits(tool),
    adapter: tool.language === 'python' ? pythonAdapter : adapter,
    readings: scope.fixedReadings() as RecordedReadings | undefined,
  };
  const result = await sandbox.run(program, createHost(callEnded.signal), scope);
  callEnded.abort();
  if (result.readings) scope.recordReadings(result.readings as JsonObject);

  const logs = result.console;
  if (!result.ok) return { ok: false, failure: buildFailure(result.error, result.hostError), logs };
  const parts = result.value.startsWith('{') && readOwnContent(result.value);
  if (parts) return { ...readContent(parts, tool.name), logs };
  // A string goes to the model as it is, and any other value as JSON.
  return result.value.startsWith('"')
    ? { ok: true, content: JSON.parse(result.value) as string, logs }
    : { ok: true, content: result.value, json: true, logs };
}

/** A host failure that the tool let through keeps its kind. The tool's own error is named by its class. */
function buildFailure(
  { name, message, hostCallId, ...details }: SandboxError,
  hostError: Error | undefined,
): Failure {
  if (hostError) return { ...details, message, kind: toFailure(hostError).kind };
  const showsName = name && name !== 'Error' && details.kind !== 'bad-result';
  return { ...details, message: showsName ? `${name}: ${message}` : message };
}
