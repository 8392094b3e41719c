import { Tree } from './conversation/tree';
import { runTurn } from './loop';
import { applyEvent } from './turn/apply-event';

export const done = (reason = 'stop') => ({ type: 'done', reason, usage: {} });
export const say = (text) => [{ type: 'text', text }, done()];
export const call = (name, args = {}, id = undefined) => ({
  type: 'call',
  call: { id, name, arguments: args },
});

/** Links messages into a straight line. */
export const line = (...messages) =>
  messages.map((message, index) => ({
    id: `m${index}`,
    parent: index ? `m${index - 1}` : null,
    content: '',
    ...message,
  }));

/** Runs a turn against scripted replies (the last one repeats) and plain functions as tools. */
export async function play({
  replies,
  tools = {},
  deny = () => false,
  onEvent,
  runWrittenCalls,
  ...rest
}) {
  const history = rest.history ?? line({ role: 'user', content: 'Go' });
  const controller = new AbortController();
  const tree = new Tree(history);
  const seen = { requests: [], runs: [], events: [] };
  let count = 0;

  const config = {
    settings: {},
    model: {
      name: 'pony',
      simulated: true,
      async *reply(request) {
        yield* replies[Math.min(seen.requests.push(request), replies.length) - 1];
      },
    },
    toolbox: {
      specs: Object.keys(tools).map((name) => ({ name, description: '', parameters: {} })),
      check: rest.check ?? (async (call) => ({ ok: true, ...call, conversions: [] })),
      async run(call) {
        seen.runs.push(call);
        return { ok: true, content: await tools[call.name](call.arguments) };
      },
    },
    guard: {
      mayDecide: (_actions, point) => point === 'output' && !!rest.holdsReplies,
      judge: async (subject) => ({
        subject,
        decisions: [
          deny(subject)
            ? {
                policy: 'no',
                point: subject.point,
                action: 'deny',
                reason: 'Never',
                match: 'always',
              }
            : { policy: 'no', point: subject.point, action: 'allow' },
        ],
      }),
    },
    ...rest,
    runsWrittenCalls: runWrittenCalls === 'always',
  };
  const events = runTurn({
    now: () => 0,
    newId: () => `${history.length}-${++count}`,
    signal: controller.signal,
    configureStep: async () => config,
    settings: config.settings,
    startsWithWrittenCalls: runWrittenCalls === 'once',
    ...rest,
    history,
  });
  for await (const event of events) {
    tree.put(applyEvent(tree.get(event.id), event));
    seen.events.push(event);
    onEvent?.(event, () => controller.abort());
  }
  const path = tree.pathTo(seen.events.at(-1).id);
  return { ...seen, path, ending: path.at(-1).ending };
}
