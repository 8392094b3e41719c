import { RUN_CODE, type ToolSpec } from '../../agent';
import { formatAsType, isIdentifier } from '../signature';
import type { Tool } from '../tool';

/** The limit is generous, because the calls that a script makes count towards its time. */
const SCRIPT_TIME_LIMIT_MS = 60_000;

/**
 * Lists the tools as a model is told of them, with `run_code` added in code mode. A user's tool
 * named `run_code` replaces the built-in one.
 */
export function listToolSpecs(tools: readonly ToolSpec[], codeMode = false): ToolSpec[] {
  const specs = tools.map(({ name, description, parameters }) => ({
    name,
    description,
    parameters,
  }));
  return codeMode && !specs.some(({ name }) => name === RUN_CODE)
    ? [...specs, buildRunCodeSpec(specs)]
    : specs;
}

/** Describes the built-in tool that lets a model call the other tools from one script. */
function buildRunCodeSpec(tools: readonly ToolSpec[]): ToolSpec {
  const signatures = tools.map(({ name, description, parameters }) => {
    const callee = isIdentifier(name) ? `tools.${name}` : `tools[${JSON.stringify(name)}]`;
    return `// ${description.replace(/\s+/g, ' ')}\nawait ${callee}(args: ${formatAsType({ type: 'object', ...parameters })})`;
  });
  const summary =
    'Run JavaScript that calls several tools, and return only what matters. A failed call throws. There are no imports and no network.';
  return {
    name: RUN_CODE,
    description: [summary, ...signatures].join('\n'),
    parameters: {
      type: 'object',
      properties: {
        code: { type: 'string', description: 'The body of an async function. End it with return.' },
      },
      required: ['code'],
    },
  };
}

/**
 * Wraps a function body as a tool that also waits for every call that the script has started. The
 * wrapper stays on the first line, so that errors keep their line numbers.
 */
export function wrapScriptAsTool(body: string, tools: readonly ToolSpec[]): Tool {
  const names = JSON.stringify(tools.map(({ name }) => name));
  const setUp = [
    'const open = new Set();',
    'const track = (call) => { const settled = call.catch(() => {}).then(() => open.delete(settled)); open.add(settled); return call; };',
    'globalThis.tools = new Proxy({}, { get: (_, name) => (...args) => track(host.tools[name](...args)) });',
    // Small models leave out `tools.`, so each tool is also a global, unless that name is taken.
    `for (const name of ${names}) if (!(name in globalThis)) globalThis[name] = tools[name];`,
  ].join(' ');
  const finish = [
    "if (typeof value === 'function') value = await value(tools);",
    // The timer lets the script react to a call's result, perhaps by starting another call.
    'while (open.size > 0) { await Promise.all(open); await new Promise((resolve) => setTimeout(resolve)); }',
    'return value;',
  ].join(' ');
  const source = `export default async function (_, host) { ${setUp} let value = await (async function () { ${body}\n})(); ${finish} }`;
  return { ...buildRunCodeSpec([]), source, limits: { timeMs: SCRIPT_TIME_LIMIT_MS } };
}
