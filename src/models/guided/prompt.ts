import {
  SYSTEM_PROMPT_ID,
  type Message,
  type Reply,
  type ToolMessage,
  type ToolSpec,
  type UserMessage,
} from '../../agent';

/**
 * The instructions come before the tools, so that a server can cache them whichever tools are
 * offered.
 */
const GUIDE = `Reply with one JSON object. Start with "plan": what is asked, what the closest tool is for, and whether the user gave what it needs.
- If a tool does what is asked, go on with "calls": a separate call for each thing that is asked for. Take the values from the user's words, and leave out optional parameters that the user did not mention.
- If no tool does, leave "calls" empty, and give an "answer" in your own words.
- Once the results are in, give the "answer", unless another call is needed.

Examples:

Tool: feed_horse(horse, feed, kg): Give feed to a horse.
User: Give Bess 2 kg of oats and Star 3 kg of hay.
{"plan":"Asked: feeding two horses. feed_horse is for feeding a horse, and needs horse, feed, kg. All given. 2 calls.","calls":[{"name":"feed_horse","arguments":{"horse":"Bess","feed":"oats","kg":2}},{"name":"feed_horse","arguments":{"horse":"Star","feed":"hay","kg":3}}]}

Tool: barn.paint_needed(wall_area, coats): Work out the paint for a barn wall.
User: Work out the weight of a barn door of 2 by 3 metres.
{"plan":"Asked: a door's weight. barn.paint_needed is for paint, not for a weight. No call.","calls":[],"answer":"That depends on the wood."}

Tool: vets.find(town): Find vets in a town.
User: Which vets are there in Oakley?
{"plan":"Asked: vets in a town. vets.find is for finding vets, and needs town. All given. 1 call.","calls":[{"name":"vets.find","arguments":{"town":"Oakley"}}]}
User: How long is the ride from Ham to Lea?
{"plan":"Asked: the length of a ride. vets.find is for finding vets, not for rides. No call.","calls":[],"answer":"I cannot measure rides."}
User: Find vets in Ham and Lea.
{"plan":"Asked: vets in two towns. vets.find is for finding vets, and needs town. All given. One town at a time, so 2 calls.","calls":[{"name":"vets.find","arguments":{"town":"Ham"}},{"name":"vets.find","arguments":{"town":"Lea"}}]}

Tool: saddle.get_details(saddle_name): Get the details of a given saddle.
User: Who invented the stirrup?
{"plan":"Asked: an inventor. saddle.get_details is for a saddle's details, not for inventors. No call.","calls":[],"answer":"Nobody knows for sure."}

Your tools:`;

/** Without this reminder, a small model makes the same call again and again. */
const AFTER_RESULTS =
  'Your calls are done, and these are their results. Do not repeat them. Now leave "calls" empty and give the "answer", unless a different call is still needed.';

/**
 * Describes a tool as the examples do, with its required parameters in brackets, and adds its whole
 * schema.
 */
function describeTool({ name, description, parameters }: ToolSpec): string {
  const required = Array.isArray(parameters.required)
    ? parameters.required.filter((name) => typeof name === 'string')
    : [];
  return `\nTool: ${name}(${required.join(', ')}): ${description}\nParameters: ${JSON.stringify(parameters)}`;
}

/** Rewrites an earlier reply in the JSON form that the next reply must have. */
function toGuidedReply({ thinking, calls = [], ...reply }: Reply): Reply {
  const requests = calls.map(({ name, arguments: args }) => ({ name, arguments: args }));
  const plan = thinking ?? (requests.length > 0 ? reply.content : '');
  const guidedReply =
    requests.length > 0 ? { plan, calls: requests } : { plan, calls: [], answer: reply.content };
  return { ...reply, content: JSON.stringify(guidedReply) };
}

function toUserMessage(
  { id, parent, name = '', content }: ToolMessage,
  isLast: boolean,
): UserMessage {
  // A result must not be able to close its own tag, and go on as the user.
  const result = `<result tool=${JSON.stringify(name)}>\n${content.replace(/<(?=\/\s*result)/gi, '&lt;')}\n</result>`;
  return { id, parent, role: 'user', content: isLast ? `${result}\n\n${AFTER_RESULTS}` : result };
}

/**
 * Builds a prompt for a chat template that knows nothing of tools. Results are sent as user
 * messages, and consecutive user messages are merged so that roles alternate.
 */
export function buildGuidedPrompt(
  messages: readonly Message[],
  tools: readonly ToolSpec[],
): Message[] {
  const toolTexts = tools.map(describeTool);
  const systemPrompts = messages
    .filter(({ role }) => role === 'system')
    .map(({ content }) => content);
  const system = [
    [GUIDE, ...(toolTexts.length > 0 ? toolTexts : ['none'])].join('\n'),
    ...systemPrompts,
  ].join('\n\n');
  const prompt: Message[] = [
    { id: SYSTEM_PROMPT_ID, parent: null, role: 'system', content: system },
  ];

  for (const [index, message] of messages.entries()) {
    if (message.role === 'system') continue;
    if (message.role === 'assistant') {
      prompt.push(toGuidedReply(message));
      continue;
    }
    const userMessage =
      message.role === 'user'
        ? message
        : toUserMessage(message, messages[index + 1]?.role !== 'tool');
    const last = prompt.at(-1);
    if (last?.role !== 'user') prompt.push(userMessage);
    else {
      const attachments = [last, userMessage].flatMap(({ attachments = [] }) => attachments);
      prompt[prompt.length - 1] = {
        ...last,
        attachments,
        content: `${last.content}\n\n${userMessage.content}`,
      };
    }
  }
  return prompt;
}
