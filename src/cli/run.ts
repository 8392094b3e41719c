import { blobOf } from '../agent/base64';
import { checkMessageSize, titleFrom } from '../agent/conversation';
import { applyEvent, type TurnEvent } from '../agent/event';
import { newId } from '../agent/id';
import { endingOf, type Message, type UserMessage } from '../agent/message';
import { decodeText } from '../agent/text';
import { Tree } from '../agent/tree';
import type { ModelInfo } from '../models/catalog';
import { USUAL_ADDRESS } from '../models/ollama/address';
import { ollamaModel } from '../models/ollama/model';
import { nameFault, sizeFault } from '../tools/folder';
import { shelfInMemory, type Shelf } from '../tools/shelf';
import { readWebAddress } from '../tools/web-address';
import { installForNow, type Installed } from '../tools/world';
import type { Chat } from '../workbench/chat';
import { explanationOf } from '../workbench/endings';
import { writeChat } from '../workbench/formats';
import { libraryOf, policiesOn, toolsOn, type Library, type ToolEntry } from '../workbench/library';
import { lineupOf, policiesFor } from '../workbench/lineup';
import { fitToModel } from '../workbench/model-choice';
import { Recorder } from '../workbench/recorder';
import { setupOf } from '../workbench/replay/setup';
import { BINARY, type Shelves } from '../workbench/shelves';
import { castOf } from '../workbench/speakers';
import { STARTERS } from '../workbench/starters';
import { takeTurn, type Bench } from '../workbench/turn';
import { APPROVAL_FLAGS, askFlags } from './approvals';
import { command, Exit, orRefuse } from './command';
import { fileAt, libraryAt, WITH } from './inputs';
import { withThreads } from './installation';
import { print, tell } from './output';
import { connect, SERVER_FLAGS } from './server';

const GIST_LENGTH = 200;

async function folderOf(paths: string[], samples: Record<string, string> = {}): Promise<Shelf> {
  const files =
    paths.length > 0
      ? await Promise.all(paths.map(fileAt))
      : Object.entries(samples).map(([name, text]) => new File([text], name));
  const fault = nameFault(files.map(({ name }) => name)) ?? sizeFault(files);
  if (fault) throw new Exit(2, fault);
  return shelfInMemory(new Map(files.map((file) => [file.name, file])));
}

/** A program's binary is on a shelf in a browser, and in its tool here. */
const shelvesOf =
  ({ tools }: Library, files: Shelf): Shelves =>
  (owner) => {
    const data = tools.find(({ key }) => owner === `program ${key}`)?.definition.program?.data;
    return owner.startsWith('files ')
      ? files
      : shelfInMemory(new Map(data ? [[BINARY, blobOf(data)]] : []));
  };

function report(event: TurnEvent, message: Message): void {
  if (event.type === 'call-end' && !event.act && message.role === 'tool')
    tell(
      message.handoff
        ? `${message.handoff.from} handed over to ${message.handoff.to}`
        : `${message.name} → ${message.content.slice(0, GIST_LENGTH).replace(/\s+/g, ' ')}`,
    );
}

export const run = command({
  operand: 'PROMPT',
  summary: 'Runs one turn, and prints the answer',
  details:
    'PROMPT may be - for standard input. Without --with it has the tools, policies and scenarios of a new\nbrowser. Approvals are denied unless a flag allows them. It exits with 1 if the turn ends without an answer.',
  flags: {
    ...SERVER_FLAGS,
    with: WITH,
    scenario: { value: 'NAME', help: 'Answer with the agents of a scenario' },
    agent: { value: 'NAME', help: 'Answer with one agent' },
    system: { value: 'TEXT', help: 'A system prompt' },
    file: { value: 'PATH', multiple: true, help: "Put a copy of a file in the chat's folder" },
    calls: { value: 'native|text', help: 'With text, also run calls that the model wrote as text' },
    ...APPROVAL_FLAGS,
    otlp: { value: 'URL', help: 'Send the trace, without content, to an OpenTelemetry collector' },
    json: { help: 'Print the Paddock file, with its recording' },
  },
  async run(values, prompt = '') {
    const { scenario, agent, system, calls = 'native', otlp, grant = [] } = values;
    if (!['native', 'text'].includes(calls))
      throw new Exit(2, `--calls takes native or text, and not ${JSON.stringify(calls)}.`);
    if (scenario && agent) throw new Exit(2, 'Name a scenario or an agent, and not both.');
    if (otlp !== undefined) orRefuse(readWebAddress(otlp), '--otlp');
    const ask = askFlags(values);
    const content =
      prompt === '-'
        ? orRefuse(decodeText(new Uint8Array(await (await fileAt('-')).arrayBuffer())))
        : prompt;
    if (!orRefuse(checkMessageSize(content)).trim()) throw new Exit(2, 'PROMPT is empty.');

    const library = values.with
      ? await libraryAt(values.with)
      : libraryOf((kind) => STARTERS[kind]);
    const found = lineupOf(library, { settings: { scenario, agent } });
    if (found?.ok === false) {
      const names = library[scenario ? 'scenarios' : 'agents'].map(
        ({ definition }) => definition.name,
      );
      throw new Exit(
        2,
        `${JSON.stringify(scenario ?? agent)} is not there, or has no agents. There are: ${names.join(', ') || 'none'}.`,
      );
    }
    const lineup = found?.value;
    for (const { definition } of lineup?.agents ?? [])
      orRefuse(policiesFor(library, {}, definition));
    const files = await folderOf(values.file ?? [], lineup?.scenario?.definition.sample_files);
    const { server, choose } = await connect(values);
    const info = choose(lineup?.agents[0].definition.model);
    if (info.simulated) tell('A simulated model answers: a script, and no language model.');

    const message: UserMessage = {
      id: newId(),
      parent: null,
      role: 'user',
      content,
      createdAt: Date.now(),
    };
    const settings = { model: info.name, scenario, agent, system };
    const [createdAt, updatedAt] = [Date.now(), Date.now()];
    const chat: Chat = {
      id: newId(),
      title: titleFrom(content),
      createdAt,
      updatedAt,
      leaf: null,
      settings,
    };
    const install = (entries: readonly ToolEntry[]): Installed[] =>
      entries.map(({ definition, grants = [] }) =>
        installForNow(definition, [...grants, ...grant]),
      );
    const modelOf = (one: ModelInfo): ReturnType<typeof ollamaModel> => ollamaModel(server, one);
    const tree = new Tree([message]);

    const recorder = await withThreads(async ({ sandbox, runCommand }, signal) => {
      const asking = { history: [message], tools: toolsOn(library, {}), settings };
      const fitted = lineup ? asking : fitToModel(info, asking);
      const bench: Bench = {
        world: { sandbox, runCommand, files, secrets: [], fenced: [server.address, USUAL_ADDRESS] },
        tools: install(fitted.tools),
        policies: policiesOn(library, {}).map(({ definition }) => definition),
        audit: () => Promise.resolve(),
        ...{ ask, signal, conversation: chat.id, consents: new Set(), waivers: new Set() },
      };
      const speaker = {
        agent: lineup?.agents[0].definition.name,
        model: info.name,
        simulated: info.simulated,
      };
      const recorder = new Recorder(
        bench,
        library.policies.map(({ definition }) => definition),
        { scenario, speaker, number: 1, server: server.address, withContent: false },
      );
      const cast =
        lineup &&
        (await castOf(library, {}, lineup, (member, tools) => {
          const info = choose(member.model);
          return Promise.resolve({ info, model: modelOf(info), tools: install(tools) });
        }));
      const request = {
        ...fitted,
        cast,
        model: modelOf(info),
        setup: setupOf(library, chat, lineup, []),
      };
      for await (const event of takeTurn(bench, {
        ...request,
        runWrittenCalls: calls === 'text' ? 'always' : undefined,
      })) {
        recorder.hear(event);
        const changed = applyEvent(tree.get(event.id), event);
        tree.put(changed);
        report(event, changed);
      }
      return recorder;
    });

    const last = tree.all().at(-1) ?? message;
    const source = {
      chat: { ...chat, leaf: last.id },
      messages: tree.all(),
      library,
      shelves: shelvesOf(library, files),
    };
    if (values.json) print(orRefuse(await writeChat('paddock', source)).text);
    else if (last.role === 'assistant' && last.content) print(last.content);
    const trace = recorder.record?.trace;
    if (otlp && trace) await (await import('./otlp')).sendTraces(otlp, [trace]);
    const ending = endingOf(last);
    const explanation = ending && explanationOf(last, ending);
    if (explanation)
      throw new Exit(
        1,
        `${explanation}${ending.kind === 'written-calls' ? ' To run it, add --calls text' : ''}`,
      );
  },
});
