/**
 * A client's tools join the library as remote tools, so that their calls are checked and judged in the
 * one place where all calls are. To run such a tool is to note its call for the client.
 */
import {
  READ_RESULT,
  refuse,
  type CallScope,
  type Outcome,
  type ToolCallRequest,
  type ToolSpec,
} from '../agent';
import type { JsonObject } from '../formats/json';
import { GENERIC_HANDOFF_TOOL } from '../scenarios/handoffs';
import { installInMemory } from '../tools/environment';
import type { Library, ToolEntry } from '../workbench/library/library';
import type { Runtime } from '../workbench/turn/runtime';
import { badRequest } from './protocol';

const PASSED_ON: Outcome = { ok: true, content: 'The client runs this tool.' };

export interface ClientTools {
  runtime: Runtime;
  /** The calls that have passed the policies, with their final arguments. */
  calls: ToolCallRequest[];
}

export function addClientTools(runtime: Runtime, specs: readonly ToolSpec[]): ClientTools {
  const calls: ToolCallRequest[] = [];
  if (specs.length === 0) return { runtime, calls };
  const { library } = runtime;
  const names = specs.map(({ name }) => name);
  const clash = names.find(
    (name, index) => isOwnTool(library, name) || names.indexOf(name) < index,
  );
  if (clash) throw badRequest(`There is already a tool named ${clash}. Give yours another name.`);

  const entries = specs.map((spec, index): ToolEntry => ({
    key: `client ${index}`,
    enabled: true,
    order: library.tools.length + index,
    definition: { ...spec, source: '', language: 'mcp' },
  }));
  const agents = library.agents.map((entry) => {
    const { tools, tool_tags } = entry.definition;
    const hasAllTools = !tools && !tool_tags;
    return hasAllTools
      ? entry
      : { ...entry, definition: { ...entry.definition, tools: [...(tools ?? []), ...names] } };
  });
  const passOn =
    (name: string) =>
    (args: JsonObject, { depth }: CallScope): Promise<Outcome> => {
      if (depth > 0)
        return Promise.resolve(
          refuse('denied', `${name} is the client's tool, which only the model can call.`),
        );
      calls.push({ name, arguments: args });
      return Promise.resolve(PASSED_ON);
    };
  return {
    calls,
    runtime: {
      ...runtime,
      library: { ...library, agents, tools: [...library.tools, ...entries] },
      installTool: (entry) =>
        entries.includes(entry)
          ? { ...installInMemory(entry.definition), remote: passOn(entry.definition.name) }
          : runtime.installTool(entry),
    },
  };
}

/** Whether a name is that of a tool that runs here, or that hands over. A client can neither replace such a tool nor vouch for its results. */
export function isOwnTool({ tools, agents, scenarios }: Library, name: string): boolean {
  return (
    name === READ_RESULT ||
    (name === GENERIC_HANDOFF_TOOL && scenarios.length > 0) ||
    tools.some(({ definition }) => definition.name === name) ||
    agents.some(({ definition }) => definition.trigger === name) ||
    scenarios.some(({ definition }) => definition.handoffs?.some(({ tool }) => tool === name))
  );
}
