import { DEMO_MODEL, DEMO_PROMPTS } from './demo-prompts';
import type { ChatRequest, Part } from './script';
import { createSimulator } from './simulator';

interface Scene {
  thinking: string;
  calls: Extract<Part, { call: string }>[];
  /** Words around what the tools really returned. */
  answer(results: string[]): string;
}

const WHAT_I_AM = `I am a simulated model: a script, not a language model. I cannot answer that.

I can play the suggested prompts of a new chat, and I will call any tool that is switched on if you write \`call\`, its name and its arguments:

\`\`\`
call calculate {"expression": "6 * 7"}
\`\`\`

For real answers, connect Ollama in Settings.`;

/** A field of a result. The user may have edited the tool, so it may be any text at all. */
function field(result = '', name: string): string {
  return new RegExp(`"${name}":"?([^",}]*)`).exec(result)?.[1] ?? result;
}

const SCENES = new Map<string, Scene>([
  [
    DEMO_PROMPTS.sum,
    {
      thinking: 'This is arithmetic, so the script uses the calculator.',
      calls: [{ call: 'calculate', arguments: { expression: '2340 * 17.5 / 100' } }],
      answer: ([value = '']) => `17.5% of 2,340 is **${value}**.`,
    },
  ],
  [
    DEMO_PROMPTS.parallel,
    {
      thinking:
        'Two questions need two tools. The script sends one number as text, as small models do.',
      calls: [
        { call: 'convert_units', arguments: { value: 26.21875, from: 'mi', to: 'km' } },
        { call: 'date_math', arguments: { add_days: '90' } },
      ],
      answer: ([length, day]) =>
        `- A marathon is **${field(length, 'value')} km**.\n- In 90 days it is **${field(day, 'date')}**, a ${field(day, 'weekday')}.`,
    },
  ],
  [
    DEMO_PROMPTS.denied,
    {
      thinking: 'The script asks the date tool. A policy may have something to say about that.',
      calls: [{ call: 'date_math', arguments: { add_days: 1_000_000 } }],
      answer: ([day]) => `No policy stood in the way. It will be **${field(day, 'date')}**.`,
    },
  ],
]);

function dictated(prompt: string): Scene | undefined {
  const [, call, json = ''] = /^call\s+([\w.-]+)\s*(\{.*\})?$/is.exec(prompt) ?? [];
  if (!call) return undefined;
  try {
    return {
      thinking: 'The script makes the call that was dictated.',
      calls: [{ call, arguments: JSON.parse(json || '{}') as object }],
      answer: ([result = '']) => `\`${call}\` returned:\n\n${result.replace(/^/gm, '    ')}`,
    };
  } catch {
    return undefined;
  }
}

function play({ messages = [], tools = [] }: ChatRequest): Part[] {
  const asked = messages.findLastIndex(({ role }) => role === 'user');
  const prompt = messages[asked]?.content?.trim() ?? '';
  const scene = SCENES.get(prompt) ?? dictated(prompt);
  if (!scene) return [{ text: WHAT_I_AM }];

  const missing = scene.calls.find(
    ({ call }) => !tools.some((tool) => tool.function.name === call),
  );
  if (missing) {
    return [
      {
        text: `I am a simulated model, and my script needs the tool \`${missing.call}\`, which is not switched on in this chat.`,
      },
    ];
  }
  const results = messages
    .slice(asked)
    .flatMap(({ role, content = '' }) => (role === 'tool' ? [content] : []));
  if (results.length === 0) return [{ thinking: scene.thinking }, ...scene.calls];
  const failed = results.some((result) => result.startsWith('{"error":'));
  return [
    {
      text: failed
        ? 'The call did not go through. Open its line above to see why.'
        : scene.answer(results),
    },
  ];
}

/** A `fetch` that reaches the demo's simulator, and no network. */
export function demoFetch(): typeof fetch {
  const simulator = createSimulator({
    models: [DEMO_MODEL],
    script: (request) => ({ parts: play(request), msPerToken: 12 }),
  });
  return (url, init) => simulator(new Request(url, init));
}
