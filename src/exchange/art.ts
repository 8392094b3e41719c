// Reads the agents and scenarios of the Azure Real-Time (ART) Agent Accelerator, which keeps a
// folder of YAML for each.
import { isJsonObject, valueAt, type Json, type JsonObject } from '../formats/json';
import type { Result } from '../formats/result';
import { decodeText } from '../formats/text-encoding';
import { readYaml } from '../formats/yaml';
import { readAgent, readScenario } from '../scenarios/read';
import type { Agent, Scenario } from '../scenarios/scenario';
import { resolveSibling, type Archive } from './files/archive';
import { EMPTY_BUNDLE, type Bundle } from './paddock/bundle';

const PROMPT_FILE = /^\S+\.(jinja2?|j2|md|txt)$/i;
const SAMPLING_OPTIONS = { temperature: 'temperature', top_p: 'top_p', max_tokens: 'num_predict' };
const IGNORED_SETTINGS = ['voicelive_model', 'session', 'speech'];

const objectAt = (value: Json | undefined, ...keys: string[]): JsonObject => {
  const found = valueAt(value, keys);
  return isJsonObject(found) ? found : {};
};

export function detectArtKind(json: Json): 'agent' | 'scenario' | undefined {
  const has = (...keys: string[]): boolean =>
    isJsonObject(json) && !('format' in json) && keys.some((key) => key in json);
  if (
    has('start_agent', 'handoffs', 'agent_overrides', 'agent_defaults') ||
    (has('agents') && has('name'))
  )
    return 'scenario';
  return has('greeting', 'prompts', 'prompt', 'handoff') || isJsonObject(valueAt(json, ['agent']))
    ? 'agent'
    : undefined;
}

/** The file that an imported agent's prompt should have come from. */
export function findMissingPromptPath(agent: Agent): string | undefined {
  const path = valueAt(agent as unknown as Json, ['prompts', 'path']);
  return agent.prompt === undefined && typeof path === 'string' ? path : undefined;
}

/** The model that an agent asks for, or that it was written for in a cloud. */
export function findRequestedModel(agent: Agent): string | undefined {
  const deployment = valueAt(agent as unknown as Json, ['cascade_model', 'deployment_id']);
  return agent.model ?? (typeof deployment === 'string' ? deployment : undefined);
}

function deepMerge(base: JsonObject, overrides: JsonObject): JsonObject {
  const changes = Object.entries(overrides).map(
    ([key, value]) =>
      [key, isJsonObject(value) ? deepMerge(objectAt(base, key), value) : value] as const,
  );
  return { ...base, ...Object.fromEntries(changes) };
}

function readText(files: Archive, path: string): Result<string> | undefined {
  const bytes = files.get(path);
  const text = bytes && decodeText(bytes);
  return text?.ok ? { ok: true, value: text.value.replace(/\r\n?/g, '\n') } : text;
}

/**
 * The variables of `_defaults.yaml` are kept separately, as `default_vars`, so that a scenario can
 * override them.
 */
function readArtAgent(
  json: JsonObject,
  path: string,
  { template_vars: default_vars, ...defaults }: JsonObject,
  files: Archive,
): Result<Agent> {
  const { agent, ...top } = json;
  const own = { ...top, ...objectAt(agent) };
  const { prompts, prompt, handoff, model, cascade_model, ...rest } = deepMerge(defaults, own);
  // ART has two names for the model's settings. The agent's `model` overrides the defaults'
  // `cascade_model`.
  const cascade = [
    defaults.model,
    defaults.cascade_model,
    own.model,
    own.cascade_model,
  ].reduce<JsonObject>((all, settings) => ({ ...all, ...objectAt(settings) }), {});
  const options = Object.entries(SAMPLING_OPTIONS).flatMap(([artName, ollamaName]) =>
    typeof cascade[artName] === 'number' ? [[ollamaName, cascade[artName]] as const] : [],
  );

  const promptSource =
    valueAt(prompts, ['path']) ?? prompt ?? (typeof prompts === 'string' ? prompts : null);
  const content = valueAt(prompts, ['content']);
  const isFile = !content && typeof promptSource === 'string' && PROMPT_FILE.test(promptSource);
  const file = isFile ? readText(files, resolveSibling(path, promptSource)) : undefined;
  if (file?.ok === false)
    return { ok: false, message: `The agent's prompt cannot be read: ${file.message}` };

  return readAgent({
    name: path.split('/').at(-2) ?? null,
    ...(options.length > 0 && { options: Object.fromEntries(options) }),
    trigger: valueAt(handoff, ['trigger']) ?? null,
    default_vars: default_vars ?? null,
    ...rest,
    ...(isFile && !file
      ? { prompts: { path: promptSource } }
      : { prompt: file?.value ?? content ?? promptSource }),
    ...(typeof model === 'string'
      ? { model }
      : Object.keys(cascade).length > 0 && { cascade_model: cascade }),
  });
}

/**
 * Reads every agent and scenario in an archive. An invalid one is left out, with a note. Returns
 * nothing if there is no YAML file.
 */
export function readArt(files: Archive): Result<Bundle> | undefined {
  const notes: string[] = [];
  const documents = new Map<string, JsonObject>();
  for (const path of [...files.keys()].filter((path) => /\.ya?ml$/i.test(path))) {
    const text = readText(files, path);
    const read = text?.ok ? readYaml(text.value) : text;
    if (read?.ok && isJsonObject(read.value)) documents.set(path, read.value);
    else
      notes.push(
        `${path} is left out: ${read?.ok === false ? read.message : 'The file holds no settings.'}`,
      );
  }
  function findDefaults(path: string): JsonObject {
    const found = path
      .split('/')
      .map((_, levelsUp) =>
        documents.get(resolveSibling(path, `${'../'.repeat(levelsUp)}_defaults.yaml`)),
      );
    return found.find(Boolean) ?? {};
  }

  const agents: Agent[] = [];
  const scenarios: Scenario[] = [];
  function collect<T>(path: string, list: T[], read: Result<T>): void {
    if (read.ok) list.push(read.value);
    else notes.push(`${path} is left out: ${read.message}`);
  }
  for (const [path, json] of documents) {
    const [file = '', folder] = path.split('/').reverse();
    const hasScenarioName = /^(scenario|orchestration)\./.test(file);
    let kind = detectArtKind(json);
    if (hasScenarioName) kind = 'scenario';
    else if (file.startsWith('agent.')) kind = 'agent';
    if (file === '_defaults.yaml') continue;
    if (file.startsWith('orchestration.') && documents.has(resolveSibling(path, 'scenario.yaml')))
      notes.push(`${path} is left out: the scenario.yaml in the same folder is used instead.`);
    else if (kind === 'agent')
      collect(path, agents, readArtAgent(json, path, findDefaults(path), files));
    else if (kind)
      collect(
        path,
        scenarios,
        readScenario({ name: (hasScenarioName && folder) || file.replace(/\.\w+$/, ''), ...json }),
      );
    else notes.push(`${path} is left out: it is neither an agent nor a scenario.`);
  }
  if (agents.length + scenarios.length === 0)
    return notes.length > 0 ? { ok: false, message: notes.slice(0, 5).join(' ') } : undefined;

  const unused = IGNORED_SETTINGS.filter((key) => agents.some((agent) => key in agent));
  if (unused.length > 0)
    notes.push(`The agents' ${unused.join(', ')} settings are kept, and have no effect here.`);
  // A scenario that lists no agents means all the agents that came with it, not all of the user's.
  const withAgents = (scenario: Scenario): Scenario =>
    scenario.agents?.length || agents.length === 0
      ? scenario
      : { ...scenario, agents: agents.map(({ name }) => name) };
  return {
    ok: true,
    value: { ...EMPTY_BUNDLE, agents, scenarios: scenarios.map(withAgents), notes },
  };
}
