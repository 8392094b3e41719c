import {
  findOwnWords,
  shortenResult,
  SYSTEM_PROMPT_ID,
  type Failure,
  type Message,
  type ToolCallRequest,
  type ToolSpec,
} from '../../agent';
import { condensePassages } from './condense';
import { listParameters } from './parameters';
import { GUIDE } from './questions';

/** A small model reads slowly, and overlooks one item in a long list. Longer JSON results are shortened. */
const JSON_RESULT_CHARS = 2000;

/** A call in the prompt, with the result that the model is shown. */
export interface PastCall extends ToolCallRequest {
  result: string;
  /** Absent if the call succeeded. */
  failure?: Failure['kind'];
}

/** A prompt, rewritten for a chat template that knows nothing of tools. */
export interface Transcript {
  /** The start of every request in a step. It only ever grows, so the server can reuse its work. */
  messages: Message[];
  systemTexts: string[];
  userTexts: string[];
  /** The user's latest message, without the files and passages before it. */
  ownWords: string;
  answerTexts: string[];
  /** The calls of all turns. */
  calls: PastCall[];
  /** The calls since the user's latest message. */
  turnCalls: PastCall[];
  /** The calls of the latest step of this turn. */
  latestCalls: PastCall[];
  /** The id of the user's latest message. */
  turnId?: string;
  /** Whether that message came with passages of documents. */
  hasPassages?: boolean;
}

/** Roles alternate in the result: calls and their results are appended to the user's message. */
export function buildTranscript(
  prompt: readonly Message[],
  tools: readonly ToolSpec[],
): Transcript {
  const systemTexts = prompt.flatMap(({ role, content }) => (role === 'system' ? content : []));
  const system = [tools.length > 0 && GUIDE, ...systemTexts, describeTools(tools)]
    .filter(Boolean)
    .join('\n\n');
  const transcript: Transcript = {
    messages: system
      ? [{ id: SYSTEM_PROMPT_ID, parent: null, role: 'system', content: system }]
      : [],
    systemTexts,
    userTexts: [],
    ownWords: '',
    answerTexts: [],
    calls: [],
    turnCalls: [],
    latestCalls: [],
  };
  const argumentsById = new Map<string | undefined, ToolCallRequest['arguments']>();

  for (const message of prompt) {
    const { id, parent, content } = message;
    if (message.role === 'user') {
      // A model wrote a summary, so its values are no better than those of an answer.
      (message.isSummary ? transcript.answerTexts : transcript.userTexts).push(content);
      transcript.ownWords = findOwnWords(message);
      transcript.latestCalls = [];
      transcript.turnCalls = [];
      transcript.turnId = id;
      transcript.hasPassages = message.hasPassages;
      const shown = message.hasPassages
        ? { ...message, content: condensePassages(content) }
        : message;
      transcript.messages = append(transcript.messages, shown);
    } else if (message.role === 'assistant') {
      transcript.latestCalls = [];
      for (const call of message.calls ?? []) argumentsById.set(call.id, call.arguments);
      if (message.calls?.length) continue;
      transcript.answerTexts.push(content);
      transcript.messages = append(transcript.messages, { id, parent, role: 'assistant', content });
    } else if (message.role === 'tool') {
      const query = transcript.userTexts.at(-1) ?? '';
      const call: PastCall = {
        name: message.name ?? '',
        arguments: argumentsById.get(message.callId) ?? {},
        result: /^[[{]/.test(content)
          ? shortenResult(content, { limit: JSON_RESULT_CHARS, query, onlyMatches: true })
          : content,
        failure: message.failure?.kind,
      };
      transcript.calls.push(call);
      transcript.turnCalls.push(call);
      transcript.latestCalls.push(call);
      const text = describeCall(call);
      transcript.messages = append(transcript.messages, {
        id,
        parent,
        role: 'user',
        content: text,
      });
    }
  }
  return transcript;
}

/** The user's latest two messages, because the latest may only answer a question about the one before. */
export function readRequest({ userTexts }: Transcript): string {
  return userTexts.slice(-2).join(' ');
}

/** The transcript's messages, with a question or an instruction at the very end. */
export function withInstruction({ messages }: Transcript, instruction: string): Message[] {
  if (!instruction) return messages;
  return append(messages, { id: 'instruction', parent: null, role: 'user', content: instruction });
}

/** Adds a message, or joins it to the last one if both have the same role. */
function append(messages: Message[], message: Message): Message[] {
  const last = messages.at(-1);
  if (last?.role !== message.role) return [...messages, message];
  const joined = { ...last, content: `${last.content}\n\n${message.content}` };
  if (joined.role === 'user' && message.role === 'user' && message.attachments)
    joined.attachments = [...(joined.attachments ?? []), ...message.attachments];
  return messages.with(-1, joined);
}

function describeTools(tools: readonly ToolSpec[]): string {
  if (tools.length === 0) return '';
  return ['You are a helpful assistant with these tools:', ...tools.map(describeTool)].join('\n');
}

/** Parameters are described only when their arguments are asked for, which keeps every other request short. */
function describeTool(tool: ToolSpec): string {
  const required = listParameters(tool).filter(({ isRequired }) => isRequired);
  return `- ${tool.name}(${required.map(({ name }) => name).join(', ')}): ${tool.description}`;
}

function describeCall({ name, arguments: args, result }: PastCall): string {
  // A result must not be able to close its own tag and continue as the user.
  const escape = (text: string): string => text.replace(/<(?=\/\s*result)/gi, '&lt;');
  return `<result tool=${JSON.stringify(name)} for=${escape(JSON.stringify(args))}>\n${escape(result)}\n</result>`;
}
