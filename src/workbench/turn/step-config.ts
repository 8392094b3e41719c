import {
  collectHandoffs,
  untilStopped,
  type Guard,
  type Message,
  type Model,
  type ModelFailure,
  type Settings,
  type StepConfig,
  type Turn,
} from '../../agent';
import { withGuidedCalls } from '../../models/guided/model';
import type { ExchangeListener } from '../../models/server/exchange';
import { hasCapability, isSmallModel, type ModelInfo } from '../../models/server/model-info';
import type { Policy } from '../../policy/policy';
import {
  buildHandoffTools,
  createHandoffRouter,
  type ResolvedScenario,
} from '../../scenarios/handoffs';
import { buildAgentPrompt } from '../../scenarios/templates';
import type { BlobStore } from '../../tools/blob-store';
import type { BuiltInTool, InstalledTool } from '../../tools/environment';
import { createToolbox } from '../../tools/run/toolbox';
import { findActiveAgent, toResolvedScenario } from '../library/agents';
import { prepareDocuments } from './prepare-documents';
import { contextWindow, settingsForModel, withAgentSettings } from './model-choice';
import { createChatGuard } from './policies';
import type { ReadyAgent, ReadyAgents } from './ready-agents';
import type { Runtime } from './runtime';

export interface StepOptions {
  chatId: string;
  settings: Settings;
  files: BlobStore;
  /** The branch that the turn continues, whose attachments are the chat's documents. */
  history: readonly Message[];
  signal: AbortSignal;
  /** Offered to every agent in place of its own tools. */
  tools?: readonly InstalledTool[];
  watch?: ExchangeListener;
}

/** Connects every agent's model, and returns the function that tells the loop who takes each step. */
export async function createStepConfigurer(
  runtime: Runtime,
  { selection, agents: [first, ...others] }: ReadyAgents,
  options: StepOptions,
): Promise<Turn['configureStep']> {
  const scenario = selection && toResolvedScenario(selection);
  // Agents that share a model all change to guided calls once one of them has needed to.
  const guidedModels = new Set<string>();
  const rememberGuidance = (model: ModelInfo): void => {
    guidedModels.add(model.name);
    runtime.rememberGuidance?.(model);
  };
  const configure = async (ready: ReadyAgent): Promise<ReadyAgent & { config: StepConfig }> => ({
    ...ready,
    config: await configureAgent({ ...runtime, rememberGuidance }, ready, scenario, options),
  });
  const configured = await Promise.all([configure(first), ...others.map(configure)]);

  return async (branch) => {
    const active = findActiveAgent(configured, branch, (one) => one.agent?.name);
    const { agent, model } = active;
    const { fallback } = active.config;
    const config =
      fallback && guidedModels.has(model.name)
        ? { ...active.config, model: fallback.model, fallback: undefined }
        : active.config;
    if (!agent) return config;
    // An agent's prompt is a template over the latest handoff, so it is rendered for each step.
    const briefing = await buildAgentPrompt(runtime.environment.sandbox, agent, scenario, branch);
    if (!briefing.ok) {
      const failure = { kind: 'refused', message: briefing.message } as const;
      return { ...config, model: createFailingModel(config.model, failure) };
    }
    const withChatPrompt = (agentPrompt: string): string =>
      [agentPrompt, options.settings.system].filter(Boolean).join('\n\n');
    // A model writes the variables of a handoff, so they must not count as the system prompt's words.
    const authored =
      collectHandoffs(branch).length > 0
        ? await buildAgentPrompt(runtime.environment.sandbox, agent, scenario, [])
        : briefing;
    return {
      ...config,
      greeting: briefing.value.greeting,
      settings: { ...config.settings, system: withChatPrompt(briefing.value.system) },
      authoredSystem: withChatPrompt(authored.ok ? authored.value.system : ''),
    };
  };
}

async function configureAgent(
  runtime: Runtime,
  { agent, model, tools: entries, policies }: ReadyAgent,
  scenario: ResolvedScenario | undefined,
  options: StepOptions,
): Promise<StepConfig> {
  const settings = settingsForModel(model, withAgentSettings(agent, options.settings));
  const installed =
    options.tools ??
    entries.map((entry) => runtime.installTool(entry)).filter(({ isAbsent }) => !isAbsent);
  const builtIn = (agent && scenario ? buildHandoffTools(agent, scenario) : []).map(
    ({ run, ...spec }): BuiltInTool => ({
      ...spec,
      run: (args) => Promise.resolve({ ok: true, json: true, content: JSON.stringify(run(args)) }),
    }),
  );
  const window = contextWindow(model, settings, runtime.defaultWindowOf?.(model));
  const documents = await prepareDocuments(runtime, { agent, model, window }, options);
  const tools = hasCapability(model, 'tools') ? [...installed, ...builtIn, ...documents.tools] : [];
  const environment = { ...runtime.environment, files: options.files, tables: documents.tables };
  const connected = await runtime.connect(model, options.watch);
  const mode = runtime.callModeOf?.(model);
  const config: StepConfig = {
    agent: agent?.name,
    model: connected,
    toolbox: createToolbox(tools, environment, settings.codeMode),
    guard: createStepGuard(runtime, policies, options.chatId, agent?.name),
    settings,
    window,
    retrieval: documents.retrieval,
    omitsImages: !hasCapability(model, 'vision'),
    runsWrittenCalls: mode === 'text',
    routeHandoff: agent && scenario && createHandoffRouter(agent, scenario),
  };
  if (mode !== 'auto' || model.guided) return config;
  // A small model's native calls on documents look like honest mistakes, so no reply would show that it needs guidance.
  if (documents.retrieval && isSmallModel(model))
    return { ...config, model: withGuidedCalls(connected) };
  const onUse = (): void => runtime.rememberGuidance?.(model);
  return { ...config, fallback: { model: withGuidedCalls(connected), onUse } };
}

export function createStepGuard(
  runtime: Runtime,
  policies: readonly Policy[],
  chatId: string,
  agent?: string,
): Guard {
  return (
    runtime.createGuard?.(policies, agent) ??
    createChatGuard(runtime, policies, () => ({ chatId, agent, time: Date.now() }))
  );
}

/** A model that answers every request with the same failure. */
export function createFailingModel(
  { name, simulated }: Omit<Model, 'reply'>,
  failure: ModelFailure,
): Model {
  return {
    name,
    simulated,
    reply: (_request, signal) => untilStopped([{ type: 'failed', failure }], signal),
  };
}
