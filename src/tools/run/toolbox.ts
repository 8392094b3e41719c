import type { CallScope, Outcome, Refusal, Toolbox } from '../../agent';
import { base64ToBlob } from '../../formats/base64';
import type { JsonObject } from '../../formats/json';
import { errorMessage } from '../../formats/result';
import type { BuiltInTool, InstalledTool, ToolEnvironment } from '../environment';
import { writeFiles } from '../folder';
import { createHost, createToolsHost } from '../host/host';
import { createSkillTools } from './skill-tools';
import { isSkill } from '../tool';
import { checkArguments } from './arguments';
import { listToolSpecs, wrapScriptAsTool } from './code-mode';
import { runSource } from './run-source';

/**
 * Creates the toolbox for tools with distinct names. With `codeMode`, a `run_code` tool is added
 * that can call them all.
 */
export function createToolbox(
  offered: readonly (InstalledTool | BuiltInTool)[],
  environment: ToolEnvironment,
  codeMode = false,
): Toolbox {
  const installed = offered.filter((entry) => 'tool' in entry).filter(({ tool }) => !isSkill(tool));
  const skills = offered.filter((entry) => 'tool' in entry).filter(({ tool }) => isSkill(tool));
  // A user's tool takes the place of a built-in tool with the same name.
  const builtIn = [
    ...offered.filter((entry) => 'run' in entry),
    ...createSkillTools(skills, environment),
  ].filter(({ name }) => !installed.some(({ tool }) => tool.name === name));
  const byName = new Map(installed.map((entry) => [entry.tool.name, entry]));
  const ordinaryTools = [
    ...installed.map(({ tool }) => tool),
    ...builtIn.filter(({ isUnlisted }) => !isUnlisted),
  ];
  const specs = listToolSpecs(ordinaryTools, codeMode);

  function refuseUnknownTool(name: string): Refusal {
    const hint =
      specs.length > 0
        ? `The tools are: ${specs.map((spec) => spec.name).join(', ')}.`
        : 'There are no tools. Answer without one.';
    const message = `There is no tool named ${JSON.stringify(name)}.`;
    return { ok: false, failure: { kind: 'unknown-tool', message, hints: [hint] } };
  }

  async function runCode({ code }: JsonObject, scope: CallScope): Promise<Outcome> {
    // The parser is large, and only code mode needs it.
    const { body, hasAddedReturn } = (await import('./script')).toFunctionBody(code as string);
    const outcome = await runSource(
      wrapScriptAsTool(body, ordinaryTools),
      {},
      environment,
      scope,
      () => createToolsHost(scope),
    );
    if (!outcome.ok) return outcome;
    // Models often print their result instead of returning it.
    const { logs, content } = outcome;
    const printed = logs?.map(({ text }) => text).join('\n');
    if (outcome.json && content === 'null')
      return {
        ok: true,
        content: printed || 'The script returned nothing. End it with return.',
        logs,
      };
    return hasAddedReturn && printed
      ? { ok: true, content: `${printed}\n${content}`, logs }
      : outcome;
  }

  return {
    specs,
    keepFiles: (files) =>
      writeFiles(
        environment.files,
        new Map(files.map(({ name, data }) => [name, base64ToBlob(data)])),
      ).then(() => undefined, errorMessage),
    async check(call, signal) {
      const spec = [...specs, ...builtIn].find(({ name }) => name === call.name);
      if (!spec) return refuseUnknownTool(call.name);
      const checked = await checkArguments(environment.sandbox, spec, call.arguments, signal);
      return checked.ok && byName.get(call.name)?.tool.language === 'mcp'
        ? { ...checked, remote: true }
        : checked;
    },
    run({ name, arguments: args }, scope) {
      const target = byName.get(name);
      const own = builtIn.find((candidate) => candidate.name === name);
      if (own) return own.run(args, scope);
      // `check` has refused unknown names, so the only tool left is `run_code`.
      if (!target) return runCode(args, scope);
      const run = (): Promise<Outcome> =>
        target.remote?.(args, scope) ??
        runSource(target.tool, args, environment, scope, (callEnded) =>
          createHost(target, environment, scope, callEnded),
        );
      return target.tool.language === 'mcp' ? scope.recordAnswer(run) : run();
    },
  };
}
