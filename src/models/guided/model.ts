import {
  isHandoff,
  untilStopped,
  type Chunk,
  type Model,
  type ModelRequest,
  type ToolSpec,
} from '../../agent';
import { writeAnswer } from './answer';
import { Asker, buildQuestionRequest, StepEnded } from './asker';
import { narrowToolsForPassages } from './passages';
import { Planner, type Plan } from './planner';
import { askForGoals } from './questions';
import { buildTranscript } from './transcript';

/**
 * Lets any model use tools, without the server's support for them. Each step is a few narrow
 * questions whose answers a schema forces, followed by calls or by a plain request for the answer.
 */
export function withGuidedCalls(model: Model): Model {
  // If the plan is lost, as when a turn is continued later, the planner makes a new one.
  let saved: { turnId?: string; plan: Plan } | undefined;

  async function* takeStep(
    request: ModelRequest,
    signal: AbortSignal,
  ): AsyncGenerator<Chunk, void> {
    const tools = listUsableTools(request);
    const transcript = buildTranscript(request.messages, tools);
    const asker = new Asker(model, request, transcript, signal);
    const plan = saved?.turnId === transcript.turnId ? saved?.plan : undefined;
    const planner = new Planner(asker, transcript, tools, plan);
    const move = yield* planner.decide();
    const notes: Chunk[] =
      planner.notes.length > 0 ? [{ type: 'thinking', text: planner.notes.join(' ') }] : [];

    if ('calls' in move) {
      saved = { turnId: transcript.turnId, plan: planner.plan };
      yield* [...notes, ...move.calls.map((call): Chunk => ({ type: 'call', call })), asker.done];
      return;
    }
    for await (const chunk of writeAnswer(asker, request, transcript, move.answer)) {
      // The notes wait for the answer's first token, because the loop retries a refused prompt only if nothing has come.
      if (chunk.type === 'text' || chunk.type === 'thinking') yield* notes.splice(0);
      yield chunk;
    }
  }

  async function* reply(request: ModelRequest, signal: AbortSignal): AsyncGenerator<Chunk, void> {
    try {
      yield* takeStep(request, signal);
    } catch (error) {
      if (!(error instanceof StepEnded)) throw error;
    }
  }

  return {
    ...model,
    reply(offered, signal) {
      return offered.tools.length > 0
        ? untilStopped(reply(narrowToolsForPassages(offered), signal), signal)
        : model.reply(buildGuidedRequest(offered), signal);
    },
  };
}

/** The first request of a guided step that begins a turn. */
export function buildGuidedRequest(offered: ModelRequest): ModelRequest {
  const request = narrowToolsForPassages(offered);
  const { messages, tools } = request;
  if (tools.length === 0 && !messages.some(({ role }) => role === 'tool')) return request;
  const transcript = buildTranscript(messages, tools);
  return tools.length > 0
    ? buildQuestionRequest(request, transcript, askForGoals(tools))
    : { ...request, messages: transcript.messages };
}

/** An agent that has just taken over is not offered a handoff, because a small model would pass the turn straight back. */
function listUsableTools({ messages, tools }: ModelRequest): readonly ToolSpec[] {
  const turn = messages.slice(messages.findLastIndex(({ role }) => role === 'user'));
  const hasTakenOver = turn.some((message) => message.role === 'tool' && !!message.handoff);
  return hasTakenOver ? tools.filter((tool) => !isHandoff(tool)) : tools;
}
