import { tool } from './app';
import { callTo, text } from './ollama';

export const PIN = 'pin-7315';

/** Has a chat use a fetch, chance, the clock, a redaction and a handoff. */
export async function recordRun({ app, ollama, site }) {
  site.answer = () => new Response('Oats are 4');
  const code = `const price = await (await host.fetch("${site.url}/price")).text();\nreturn { price, ticket: crypto.randomUUID(), luck: Math.random(), at: Date.now() };`;
  const redactions = [
    { field: 'messages.*.content', strategy: 'replace', pattern: 'pin-\\d+', replacement: '[pin]' },
  ];
  await app.import({
    tools: [tool('quote', code)],
    policies: [
      {
        id: 'hide-pins',
        applies_to: ['input'],
        condition: { always: true },
        action: 'redact',
        redactions,
      },
    ],
    agents: [
      { name: 'Desk', tools: [] },
      { name: 'Sales', greeting: 'Sales here.', tools: ['quote'] },
    ],
    scenarios: [
      {
        name: 'shop',
        agents: ['Desk', 'Sales'],
        handoffs: [{ from: 'Desk', to: 'Sales', tool: 'to_sales' }],
      },
    ],
  });
  await app.open({ scenario: 'shop' });
  ollama.reply(callTo('to_sales'), callTo('quote'), text('They are 4, "friend" `${x}`.'));
  await app.send(`My code is ${PIN}. What do oats cost?`, 'Always allow');
  return { code };
}
