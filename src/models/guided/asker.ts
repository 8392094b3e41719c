import { Allow, parse } from 'partial-json';
import type { Chunk, FinalChunk, Model, ModelRequest } from '../../agent';
import { isJsonObject, parseJson, type Json, type JsonObject } from '../../formats/json';
import { toModelFailure } from '../server/failure';
import type { Question } from './questions';
import { withInstruction, type Transcript } from './transcript';

/** Thrown by `Asker.ask` when the step is over without an answer to the question: its last chunk has been yielded. */
export class StepEnded extends Error {}

/** Builds the request for one question. Decisions are not sampled, whatever the chat's temperature. */
export function buildQuestionRequest(
  { options, think }: ModelRequest,
  transcript: Transcript,
  { text, schema }: Question,
): ModelRequest {
  const messages = withInstruction(transcript, text);
  return { messages, tools: [], options: { ...options, temperature: 0 }, think, format: schema };
}

/** Sends the requests of one guided step, one after another. */
export class Asker {
  readonly #model: Model;
  readonly #request: ModelRequest;
  readonly #transcript: Transcript;
  readonly #signal: AbortSignal;
  #previous?: FinalChunk;
  #questionCount = 0;

  constructor(model: Model, request: ModelRequest, transcript: Transcript, signal: AbortSignal) {
    this.#model = model;
    this.#request = request;
    this.#transcript = transcript;
    this.#signal = signal;
  }

  get questionCount(): number {
    return this.#questionCount;
  }

  /** The chunk with which to end a step whose last request was a question. */
  get done(): FinalChunk {
    return this.#previous ?? { type: 'done', reason: 'stop', usage: {} };
  }

  /** Sends a request, and tells the loop about every request but the step's first. */
  async *send(request: ModelRequest): AsyncGenerator<Chunk, void> {
    if (this.#previous) yield { type: 'next-request', previous: this.#previous, request };
    yield* this.#model.reply(request, this.#signal);
  }

  /** Returns the model's answer. If the server ignores the schema, the reply is passed on as the step's own. */
  async *ask(question: Question): AsyncGenerator<Chunk, JsonObject> {
    this.#questionCount++;
    let text = '';
    let isPassedOn = false;
    for await (const chunk of this.send(
      buildQuestionRequest(this.#request, this.#transcript, question),
    )) {
      if (isPassedOn || chunk.type === 'call' || chunk.type === 'failed') {
        isPassedOn = true;
        yield chunk;
      } else if (chunk.type === 'done') {
        this.#previous = chunk;
        return yield* this.#read(text, chunk);
      } else if (chunk.type === 'text') {
        text += chunk.text;
        isPassedOn = /^\s*[^\s{]/.test(text);
        if (isPassedOn) yield { type: 'text', text };
      } else {
        yield chunk;
      }
    }
    throw new StepEnded();
  }

  *#read(text: string, done: FinalChunk & { type: 'done' }): Generator<Chunk, JsonObject> {
    const whole = parseJson(text);
    if (isJsonObject(whole) && !isWholeReply(whole)) return whole;
    const chunks = isJsonObject(whole) ? readWholeReply(whole) : undefined;
    const isCutOrEmpty = done.reason === 'length' || !text.trim();
    if (chunks || isCutOrEmpty) yield* [...(chunks ?? readCutAnswer(text)), done];
    else
      yield {
        type: 'failed',
        failure: toModelFailure(`error parsing tool call: ${text}`, this.#model.name, true),
      };
    throw new StepEnded();
  }
}

/** A script for the simulator answers a whole step at once, as `{"calls": […]}` or `{"answer": …}`. No question has these keys. */
function isWholeReply(reply: JsonObject): boolean {
  return 'calls' in reply || 'answer' in reply;
}

function readWholeReply({ plan, calls, answer }: JsonObject): Chunk[] | undefined {
  const chunks: Chunk[] =
    plan && typeof plan === 'string' ? [{ type: 'thinking', text: plan }] : [];
  if (answer !== undefined)
    chunks.push({
      type: 'text',
      text: typeof answer === 'string' ? answer : JSON.stringify(answer),
    });
  const listed = Array.isArray(calls) ? calls : [];
  for (const call of listed) {
    const { name, arguments: args = {} } = isJsonObject(call) ? call : ({} as JsonObject);
    if (typeof name !== 'string' || !isJsonObject(args)) return undefined;
    chunks.push({ type: 'call', call: { name, arguments: args } });
  }
  return answer === undefined && listed.length === 0 ? undefined : chunks;
}

function readCutAnswer(text: string): Chunk[] {
  try {
    const reply = parse(text, Allow.STR | Allow.OBJ) as Json;
    const answer = isJsonObject(reply) && reply.answer;
    return answer && typeof answer === 'string' ? [{ type: 'text', text: answer }] : [];
  } catch {
    return [];
  }
}
