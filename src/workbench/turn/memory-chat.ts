import { newId } from '../../agent/conversation/id';
import type { Message, UserMessage } from '../../agent/conversation/message';
import type { Settings } from '../../agent/conversation/settings';
import { Tree } from '../../agent/conversation/tree';
import { applyEvent, type TurnEvent } from '../../agent/turn/event';
import type { Model } from '../../agent/turn/model';
import type { ModelInfo } from '../../models/catalog';
import type { Peer } from '../../telemetry/attributes';
import { createMemoryBlobStore, type BlobStore } from '../../tools/blob-store';
import type { InstalledTool, ToolEnvironment } from '../../tools/environment';
import { policiesForAgent, selectAgents, type AgentSelection } from '../library/agents';
import { enabledPolicies, enabledTools, type Library, type ToolEntry } from '../library/library';
import { recordSetup } from '../library/setup';
import { contextWindow, fitToModel, withGuidance, type CallMode } from './model-choice';
import { TurnRecorder, type TurnRecord } from './recorder';
import { takeTurn, type Bench } from './start-turn';
import { castOf } from './step-config';

/** What the page or the command lends to chats that nobody watches. */
export interface Runtime extends Pick<Bench, 'ask' | 'consents' | 'audit'> {
  library: Library;
  world: Omit<ToolEnvironment, 'files'>;
  install: (entry: ToolEntry) => InstalledTool;
  /** The model of that name, or else the usual one. It throws if there is none to ask. */
  choose: (wanted?: string) => ModelInfo;
  connect: (info: ModelInfo) => Promise<Model>;
  /** Where a model is, for traces and reports. */
  serverOf?: (model: string) => Peer | undefined;
}

export interface ChatOptions {
  /** A `model` in them also answers for agents that name another. */
  settings: Settings;
  calls?: CallMode;
  /** What was said before, as a straight line. */
  history?: readonly Message[];
  /** Without any, it has the scenario's samples. */
  files?: readonly File[];
  /** They are offered in place of the library's. */
  tools?: readonly InstalledTool[];
  /** Whether its turns are traced, and with what was said. */
  tracing?: { withContent: boolean };
}

/** The agents that settings name. It throws if they cannot answer. */
export function lineupIn(library: Library, settings: Settings): AgentSelection | undefined {
  const found = selectAgents(library, { settings });
  if (found?.ok === false) {
    const { scenario, agent } = settings;
    const names = library[scenario ? 'scenarios' : 'agents'].map(
      ({ definition }) => definition.name,
    );
    throw new RangeError(
      `${JSON.stringify(scenario ?? agent)} is not there, or has no agents. There are: ${names.join(', ') || 'none'}.`,
    );
  }
  for (const { definition } of found?.value.agents ?? []) {
    const policies = policiesForAgent(library, {}, definition);
    if (!policies.ok) throw new RangeError(policies.message);
  }
  return found?.value;
}

/** A chat that is never stored: that of `paddock run`, of an eval's trial, or of a load test's user. */
export class MemoryChat {
  readonly id = newId();
  readonly files: BlobStore;
  /** That of the agent that starts. */
  readonly model: ModelInfo;
  readonly settings: Settings;
  readonly #venue: Runtime;
  readonly #opening: ChatOptions;
  readonly #lineup?: AgentSelection;
  readonly #tree: Tree;
  readonly #installed = new Map<ToolEntry, InstalledTool>();
  readonly #waivers = new Set<string>();
  #recorder?: TurnRecorder;

  /** It throws if the agents or their models are not there. */
  constructor(venue: Runtime, opening: ChatOptions) {
    this.#venue = venue;
    this.#opening = opening;
    this.#lineup = lineupIn(venue.library, opening.settings);
    this.#tree = new Tree(opening.history);
    const { agents = [], scenario } = this.#lineup ?? {};
    const [first] = agents.map(({ definition }) => this.#modelFor(definition.model));
    this.model = first ?? this.#modelFor();
    this.settings = { ...opening.settings, model: this.model.name };
    const samples = Object.entries(scenario?.definition.sample_files ?? {});
    const files = opening.files?.length
      ? opening.files
      : samples.map(([name, text]) => new File([text], name));
    this.files = createMemoryBlobStore(new Map(files.map((file) => [file.name, file])));
  }

  get messages(): Message[] {
    return this.#tree.all();
  }

  /** That of the latest turn, if it was traced. */
  get record(): TurnRecord | undefined {
    return this.#recorder?.record;
  }

  /** Runs a turn, and gives its last message. `hear` is told each event, and the message as that leaves it. */
  async send(
    content: string,
    signal: AbortSignal,
    hear?: (event: TurnEvent, message: Message) => void,
  ): Promise<Message> {
    const { library, connect } = this.#venue;
    const { calls, tools: offered } = this.#opening;
    const parent = this.messages.at(-1)?.id ?? null;
    const prompt: UserMessage = {
      id: newId(),
      parent,
      role: 'user',
      content,
      createdAt: Date.now(),
    };
    this.#tree.put(prompt);

    const [history, lineup, settings] = [this.messages, this.#lineup, this.settings];
    const asking = {
      history,
      tools: offered ?? this.#install(enabledTools(library, {})),
      settings,
    };
    // With agents, each step is fitted to its own model.
    const { tools, ...fitted } = lineup ? asking : fitToModel(this.model, asking);
    const bench = this.#benchWith(tools, signal);
    this.#recorder = this.#recorderFor(bench);
    const cast =
      lineup &&
      (await castOf(library, {}, lineup, async (agent, own) => {
        const info = this.#modelFor(agent.model);
        return { info, model: await connect(info), tools: offered ?? this.#install(own) };
      }));

    for await (const event of takeTurn(bench, {
      ...{ ...fitted, cast, model: await connect(this.model) },
      window: contextWindow(this.model, settings, undefined),
      setup: this.#recorder && recordSetup(library, { settings }, lineup, history),
      runWrittenCalls: calls === 'text' ? 'always' : undefined,
    })) {
      this.#recorder?.observe(event);
      const changed = applyEvent(this.#tree.get(event.id), event);
      this.#tree.put(changed);
      hear?.(event, changed);
    }
    return this.messages.at(-1) ?? prompt;
  }

  #modelFor(ofAgent?: string): ModelInfo {
    const { settings, calls = 'native' } = this.#opening;
    return withGuidance(this.#venue.choose(settings.model ?? ofAgent), calls);
  }

  /** Each once, so that what a tool stores lasts for the chat. */
  #install(entries: readonly ToolEntry[]): InstalledTool[] {
    return entries.map((entry) => {
      const installed = this.#installed.get(entry) ?? this.#venue.install(entry);
      this.#installed.set(entry, installed);
      return installed;
    });
  }

  #benchWith(tools: readonly InstalledTool[], signal: AbortSignal): Bench {
    const { library, world, ask, consents, audit } = this.#venue;
    return {
      ...{ tools, ask, consents, audit, signal, conversation: this.id, waivers: this.#waivers },
      environment: { ...world, files: this.files },
      policies: enabledPolicies(library, {}).map(({ definition }) => definition),
    };
  }

  #recorderFor(bench: Bench): TurnRecorder | undefined {
    const { tracing } = this.#opening;
    const { library, serverOf } = this.#venue;
    const { name: model, simulated } = this.model;
    return (
      tracing &&
      new TurnRecorder(
        bench,
        library.policies.map(({ definition }) => definition),
        {
          ...{ ...tracing, serverOf, scenario: this.settings.scenario },
          speaker: { agent: this.#lineup?.agents[0].definition.name, model, simulated },
          number: this.messages.filter(({ role }) => role === 'user').length,
        },
      )
    );
  }
}
