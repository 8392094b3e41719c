import { RUN_CODE, type ToolSpec } from '../../agent';
import { formatAsType, isIdentifier } from '../signature';
import type { Tool } from '../tool';

/** The calls that a script makes count towards its time. */
const TIME_MS = 60_000;

/** What a model is told of some tools. One of the user's that is named `run_code` takes its place. */
export function listToolSpecs(tools: readonly ToolSpec[], codeMode = false): ToolSpec[] {
  const specs = tools.map(({ name, description, parameters }) => ({
    name,
    description,
    parameters,
  }));
  return codeMode && !specs.some(({ name }) => name === RUN_CODE)
    ? [...specs, codeModeSpec(specs)]
    : specs;
}

/** The built-in tool that lets a model call the others from one script. */
function codeModeSpec(tools: readonly ToolSpec[]): ToolSpec {
  const signatures = tools.map(({ name, description, parameters }) => {
    const callee = isIdentifier(name) ? `tools.${name}` : `tools[${JSON.stringify(name)}]`;
    return `// ${description.replace(/\s+/g, ' ')}\nawait ${callee}(args: ${formatAsType({ type: 'object', ...parameters })})`;
  });
  const about =
    'Run JavaScript that calls several tools, and return only what matters. A failed call throws. There are no imports and no network.';
  return {
    name: RUN_CODE,
    description: [about, ...signatures].join('\n'),
    parameters: {
      type: 'object',
      properties: {
        code: { type: 'string', description: 'The body of an async function. End it with return.' },
      },
      required: ['code'],
    },
  };
}

/** A model's script as a tool. What is added stands on the first line, so that line numbers hold. */
export function wrapScriptAsTool(code: string, tools: readonly ToolSpec[]): Tool {
  const script = code.replace(/^\s*```\w*(\n[^]*)```\s*$/, '$1');
  // Small models leave out `tools.`, so each tool is also a global, unless that name is taken.
  const names = JSON.stringify(tools.map(({ name }) => name));
  const globals = `for (const name of ${names}) if (!(name in globalThis)) globalThis[name] = host.tools[name]; globalThis.tools = host.tools;`;
  const source = `export default async function (_, host) { ${globals} return (async function () { ${script}\n})(); }`;
  return { ...codeModeSpec([]), source, limits: { timeMs: TIME_MS } };
}
