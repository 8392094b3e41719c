import { DEMO_MODEL } from './demo-prompts';
import { calling, SCENES, type Scene } from './scenes';
import type { ChatRequest, Part } from './script';
import { createSimulator } from './simulator';

const WHAT_I_AM = `I am a simulated model: a script, not a language model. I cannot answer that.

I can play the suggested prompts of a new chat, and I will call any tool that is switched on if you write \`call\`, its name and its arguments:

\`\`\`
call calculate {"expression": "6 * 7"}
\`\`\`

For real answers, connect Ollama in Settings.`;

function dictated(prompt: string): Scene | undefined {
  const [, call, json = ''] = /^call\s+([\w.-]+)\s*(\{.*\})?$/is.exec(prompt) ?? [];
  if (!call) return undefined;
  try {
    return {
      thinking: 'The script makes the call that was dictated.',
      steps: [calling(call, JSON.parse(json || '{}') as object)],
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

  const since = messages.slice(asked);
  const results = since.flatMap(({ role, content = '' }) => (role === 'tool' ? [content] : []));
  if (results.some((result) => result.startsWith('{"error":')))
    return [{ text: 'The call did not go through. Open its line above to see why.' }];
  const calls = scene.steps[since.filter(({ tool_calls }) => tool_calls).length]?.(results);
  if (!calls) return [{ text: scene.answer(results) }];

  const missing = calls.find(({ call }) => !tools.some((tool) => tool.function.name === call));
  if (missing)
    return [
      {
        text: `I am a simulated model, and my script needs the tool \`${missing.call}\`, which is not switched on in this chat.`,
      },
    ];
  return results.length === 0 ? [{ thinking: scene.thinking }, ...calls] : calls;
}

export function demoSimulator(): ReturnType<typeof createSimulator> {
  return createSimulator({
    models: [DEMO_MODEL],
    script: (request) => ({ parts: play(request), msPerToken: 12 }),
  });
}

/** A `fetch` that reaches the demo's simulator, and no network. */
export function demoFetch(): typeof fetch {
  const simulator = demoSimulator();
  return (url, init) => simulator(new Request(url, init));
}
