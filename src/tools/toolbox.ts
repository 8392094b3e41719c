import type { JsonObject } from '../agent/json';
import type { Failure, Outcome, Toolbox } from '../agent/toolbox';
import type { Host, Sandbox } from '../sandbox/sandbox';
import { fitArguments } from './arguments';
import { limitsOf, type Tool } from './tool';

/** Offers tools whose names differ. Each finds `host` as its second argument. */
export function createToolbox(tools: readonly Tool[], sandbox: Sandbox, host: Host = {}): Toolbox {
  const byName = new Map(tools.map((tool) => [tool.name, tool]));

  function unknown(name: string): { ok: false; failure: Failure } {
    const hint =
      tools.length > 0
        ? `The tools are: ${[...byName.keys()].join(', ')}.`
        : 'There are no tools. Answer without one.';
    const message = `There is no tool named ${JSON.stringify(name)}.`;
    return { ok: false, failure: { kind: 'unknown-tool', message, hints: [hint] } };
  }

  return {
    specs: tools.map(({ name, description, parameters }) => ({ name, description, parameters })),
    async check(call, signal) {
      const tool = byName.get(call.name);
      return tool ? fitArguments(sandbox, tool, call.arguments, signal) : unknown(call.name);
    },
    async run(call, signal) {
      const tool = byName.get(call.name);
      return tool ? runTool(sandbox, tool, call.arguments, host, signal) : unknown(call.name);
    },
  };
}

async function runTool(
  sandbox: Sandbox,
  tool: Tool,
  args: JsonObject,
  host: Host,
  signal: AbortSignal,
): Promise<Outcome> {
  if (!['typescript', 'javascript', undefined].includes(tool.language)) {
    const message = `Tools in the language ${JSON.stringify(tool.language)} cannot be run.`;
    return { ok: false, failure: { kind: 'load-error', message } };
  }
  const program = { source: tool.source, argsJson: JSON.stringify(args), limits: limitsOf(tool) };
  const ran = await sandbox.run(program, host, signal);
  if (ran.ok) {
    const content = ran.value.startsWith('"') ? (JSON.parse(ran.value) as string) : ran.value;
    return { ok: true, content, logs: ran.console };
  }
  const { name, message, ...rest } = ran.fault;
  const named = name && name !== 'Error' && rest.kind !== 'bad-result';
  return {
    ok: false,
    failure: { ...rest, message: named ? `${name}: ${message}` : message },
    logs: ran.console,
  };
}
