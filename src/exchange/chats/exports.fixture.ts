// Small exports in each program's shape. The browser tests use them too.
export const PNG =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8DwHwAFBQIAX8jx0gAAAABJRU5ErkJggg==';

export const gptSays = (role, content, rest = {}) => ({
  author: { role },
  content: typeof content === 'string' ? { content_type: 'text', parts: [content] } : content,
  ...rest,
});

/** A ChatGPT conversation of one branch. */
export function gptChat(title, ...messages) {
  const nodes = [null, ...messages].map((message, at) => ({
    id: `n${at}`,
    message,
    parent: at > 0 ? `n${at - 1}` : null,
    children: at < messages.length ? [`n${at + 1}`] : [],
  }));
  return {
    title,
    create_time: 1_700_000_000.5,
    mapping: Object.fromEntries(nodes.map((node) => [node.id, node])),
    current_node: nodes.at(-1).id,
  };
}

export const lines = (...values) => values.map((value) => `${JSON.stringify(value)}\n`).join('');

const CALL = { id: 'x', type: 'function', function: { name: 'add', arguments: '{"a":2}' } };
const QUESTION = 'Grüße, 2 + 3?';

const LLAMA = [
  { id: 'r', type: 'root', role: 'system', content: '', parent: null },
  { id: 'u', role: 'user', content: QUESTION, parent: 'r' },
  { id: 'a', role: 'assistant', reasoningContent: 'Hm', toolCalls: [CALL], parent: 'u' },
  { id: 't', role: 'tool', content: '5', toolCallId: 'x', parent: 'a' },
  { id: 'b', role: 'assistant', content: 'Five', parent: 't' },
];

const webUi = (reply) => ({
  id: 'w',
  chat: {
    history: {
      currentId: 'a',
      messages: {
        a: { parentId: 'u', role: 'assistant', ...reply },
        u: { parentId: null, childrenIds: ['a'], role: 'user', content: QUESTION },
      },
    },
  },
});

/** The same turn in every form that has calls. A list under a `.jsonl` name is one of lines. */
export const TOOL_LOOPS = {
  'chatgpt.json': {
    conversations: [
      gptChat(
        null,
        gptSays('user', QUESTION),
        gptSays('assistant', { content_type: 'thoughts', thoughts: [{ content: 'Hm' }] }),
        gptSays('assistant', { content_type: 'reasoning_recap', content: 'Thought for 1 s' }),
        gptSays('assistant', { content_type: 'code', text: '{"a":2}' }, { recipient: 'add' }),
        gptSays('tool', { content_type: 'execution_output', text: '5' }),
        gptSays('assistant', 'Five【3†source】\ue200cite\ue202turn0search1\ue201'),
      ),
    ],
  },
  'open-webui-output.json': [
    webUi({
      content: 'Not this',
      output: [
        { type: 'reasoning', content: [{ text: 'Hm' }] },
        { type: 'function_call', call_id: 'x', ...CALL.function },
        { type: 'function_call_output', call_id: 'x', output: [{ type: 'input_text', text: '5' }] },
        { type: 'message', content: [{ type: 'output_text', text: 'Five' }] },
      ],
    }),
  ],
  'open-webui-details.json': [
    webUi({
      content:
        '<details type="reasoning" done="true">\n<summary>Thought</summary>\n&gt; H&#x6d;\n</details>\n' +
        '<details type="tool_calls" done="true" id="x" name="add" arguments="&quot;{\\&quot;a\\&quot;:2}&quot;" result="&quot;5&quot;">\n<summary>Tool Executed</summary>\n</details>\nFive',
    }),
  ],
  'llama-cpp.jsonl': [
    { type: 'session', id: 'l', currNode: 'b' },
    { type: 'newer kind of line' },
    ...LLAMA.map((message) => ({ type: 'message', message })),
  ],
  'llama-cpp-older.json': {
    conv: { id: 'l' },
    messages: LLAMA.map(({ reasoningContent, toolCalls, ...message }) => ({
      ...message,
      thinking: reasoningContent ?? '',
      toolCalls: toolCalls ? JSON.stringify(toolCalls) : '',
    })),
  },
  'llama-cpp-marks.json': [
    {
      conv: {},
      messages: [
        ...LLAMA.slice(0, 2),
        {
          id: 'a',
          parent: 'u',
          role: 'assistant',
          toolCalls: JSON.stringify([CALL]),
          content:
            '<<<reasoning_content_start>>>Hm<<<reasoning_content_end>>>\n<<<AGENTIC_TOOL_CALL_START>>>\n<<<TOOL_NAME:add>>>\n' +
            '<<<TOOL_ARGS_START>>>{"a":2}<<<TOOL_ARGS_END>>>\n5\n<<<AGENTIC_TOOL_CALL_END>>>\nFive',
        },
      ],
    },
  ],
  'librechat.json': {
    conversationId: 'c',
    messagesTree: [
      {
        isCreatedByUser: true,
        text: QUESTION,
        children: [
          {
            text: 'Not this',
            content: [
              { type: 'think', think: 'Hm' },
              null,
              {
                type: 'tool_call',
                tool_call: { id: 'x', name: 'add', args: { a: 2 }, output: '5' },
              },
              { type: 'text', text: { value: 'Five' } },
            ],
          },
        ],
      },
    ],
  },
  'ollama.json': [
    { role: 'user', content: QUESTION },
    {
      role: 'assistant',
      content: '<think>\nHm\n</think>\n',
      tool_calls: [{ function: { name: 'add', arguments: { a: 2 } } }],
    },
    { role: 'tool', tool_name: 'add', content: '5' },
    { role: 'assistant', content: 'Five' },
  ],
  'openai.json': {
    model: 'any',
    messages: [
      { role: 'user', content: [{ type: 'text', text: QUESTION }] },
      { role: 'assistant', content: null, reasoning_content: 'Hm', tool_calls: [CALL] },
      { role: 'tool', tool_call_id: 'x', content: '5' },
      { role: 'assistant', content: 'Five' },
    ],
  },
};

export const HOLLAMA = [
  {
    id: 'h',
    model: { name: 'pony' },
    systemPrompt: { role: 'system', content: 'Be brief' },
    options: { seed: 1 },
    updatedAt: '2026-01-02T03:04:05.000Z',
    messages: [
      { role: 'user', content: 'Look', images: [{ data: PNG, filename: 'dot.png' }] },
      { role: 'user', content: '', knowledge: { name: 'Hay', content: 'It is dry.' } },
      { role: 'assistant', content: 'A dot', reasoning: '' },
    ],
  },
];

export const serializeExport = (name, value) =>
  name.endsWith('.jsonl') && Array.isArray(value)
    ? lines(...value)
    : JSON.stringify(value, null, 1);
