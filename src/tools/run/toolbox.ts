import type { CallScope, Outcome, Refusal, Toolbox, ToolSpec } from '../../agent';
import type { JsonObject } from '../../formats/json';
import type { InstalledTool, ToolEnvironment } from '../environment';
import { createHost, createToolsHost } from '../host/host';
import { checkArguments } from './arguments';
import { listToolSpecs, wrapScriptAsTool } from './code-mode';
import { runSource } from './run-source';

/** A tool of Paddock's own, which only computes its result. */
interface BuiltIn extends ToolSpec {
  run: (args: JsonObject) => JsonObject;
}

/** Offers tools whose names differ, and with `codeMode` a `run_code` that can call them all. */
export function createToolbox(
  offered: readonly (InstalledTool | BuiltIn)[],
  world: ToolEnvironment,
  codeMode = false,
): Toolbox {
  const installed = offered.filter((one) => 'tool' in one);
  const builtIn = offered.filter((one) => 'run' in one);
  const byName = new Map(installed.map((one) => [one.tool.name, one]));
  const own = [...installed.map(({ tool }) => tool), ...builtIn];
  const specs = listToolSpecs(own, codeMode);

  function unknown(name: string): Refusal {
    const hint =
      specs.length > 0
        ? `The tools are: ${specs.map((spec) => spec.name).join(', ')}.`
        : 'There are no tools. Answer without one.';
    const message = `There is no tool named ${JSON.stringify(name)}.`;
    return { ok: false, failure: { kind: 'unknown-tool', message, hints: [hint] } };
  }

  async function runCode({ code }: JsonObject, scope: CallScope): Promise<Outcome> {
    const outcome = await runSource(wrapScriptAsTool(code as string, own), {}, world, scope, () =>
      createToolsHost(scope),
    );
    if (!outcome.ok || !outcome.json || outcome.content !== 'null') return outcome;
    // Models often print their result instead of returning it.
    const printed = outcome.logs?.map(({ text }) => text).join('\n');
    return {
      ok: true,
      content: printed || 'The script returned nothing. End it with return.',
      logs: outcome.logs,
    };
  }

  return {
    specs,
    async check(call, signal) {
      const spec = specs.find(({ name }) => name === call.name);
      if (!spec) return unknown(call.name);
      const checked = await checkArguments(world.sandbox, spec, call.arguments, signal);
      return checked.ok && byName.get(call.name)?.tool.language === 'mcp'
        ? { ...checked, remote: true }
        : checked;
    },
    run({ name, arguments: args }, scope) {
      const one = byName.get(name);
      const result = builtIn.find((other) => other.name === name)?.run(args);
      if (result) return Promise.resolve({ ok: true, json: true, content: JSON.stringify(result) });
      if (!one) return runCode(args, scope);
      const run = (): Promise<Outcome> =>
        one.remote?.(args, scope) ??
        runSource(one.tool, args, world, scope, (over) => createHost(one, world, scope, over));
      return one.tool.language === 'mcp' ? scope.recordAnswer(run) : run();
    },
  };
}
