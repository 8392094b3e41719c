import { DEMO_MODEL } from './demo-prompts';
import { callStep, SCENES, type DemoScene } from './scenes';
import type { ChatRequest, ReplyPart } from './script';
import { createSimulator } from './simulator';

const EXAMPLE = `:

\`\`\`
call calculate {"expression": "6 * 7"}
\`\`\``;

function explainSimulation(tools: string[]): string {
  const listed = tools.map((name) => `\`${name}\``).join(', ') || 'none';
  return `I am a simulated model: a script, not a language model. I cannot answer that.

I can play the suggested prompts of a new chat, and I will call any tool that is switched on if you write \`call\`, its name and its arguments as JSON${tools.includes('calculate') ? EXAMPLE : `. Here I have ${listed}.`}

For real answers, connect Ollama in Settings.`;
}

/** Makes a scene from a prompt of the form `call NAME {arguments}`. */
function readDictatedCall(prompt: string): DemoScene | undefined {
  const [, call, json = ''] = /^call\s+([\w.-]+)\s*(\{.*\})?$/is.exec(prompt) ?? [];
  if (!call) return undefined;
  try {
    return {
      thinking: 'The script makes the call that was dictated.',
      steps: [callStep(call, JSON.parse(json || '{}') as object)],
      answer: ([result = '']) => `\`${call}\` returned:\n\n${result.replace(/^/gm, '    ')}`,
    };
  } catch {
    return undefined;
  }
}

function buildReplyParts({ messages = [], tools = [] }: ChatRequest): ReplyPart[] {
  const promptIndex = messages.findLastIndex(({ role }) => role === 'user');
  const prompt = messages[promptIndex]?.content?.trim() ?? '';
  const scene = SCENES.get(prompt) ?? readDictatedCall(prompt);
  const offered = tools.map((tool) => tool.function.name);
  if (!scene) return [{ text: explainSimulation(offered) }];

  const turnMessages = messages.slice(promptIndex);
  const results = turnMessages.flatMap(({ role, content = '' }) =>
    role === 'tool' ? [content] : [],
  );
  if (results.some((result) => result.startsWith('{"error":')))
    return [
      {
        text: scene.afterFailure ?? 'The call did not go through. Open its line above to see why.',
      },
    ];
  const calls = scene.steps[turnMessages.filter(({ tool_calls }) => tool_calls).length]?.(results);
  if (!calls) return [{ text: scene.answer(results) }];

  const missing = calls.find(({ call }) => !offered.includes(call));
  if (missing)
    return [
      {
        text: `I am a simulated model, and my script needs the tool \`${missing.call}\`, which is not switched on in this chat.`,
      },
    ];
  return results.length === 0 ? [{ thinking: scene.thinking }, ...calls] : calls;
}

/** Creates the simulator of the demo model, which lets a visitor try Paddock without a server. */
export function createDemoSimulator(): ReturnType<typeof createSimulator> {
  return createSimulator({
    models: [DEMO_MODEL],
    script: (request) => ({ parts: buildReplyParts(request), msPerToken: 12 }),
  });
}

/** Creates a `fetch` that reaches the demo's simulator instead of the network. */
export function createDemoFetch(): typeof fetch {
  const simulator = createDemoSimulator();
  // Like Ollama, the simulator refuses a host name that is not local.
  return (url, init) => {
    const { pathname } = new URL(new Request(url).url);
    return simulator(new Request(`http://localhost${pathname}`, init));
  };
}
