import { onTestFinished } from 'vitest';
import { done, say } from '../../agent/turn.fixture';
import { replacing, rule } from '../../policy/guard.fixture';
import { PRESETS } from '../../policy/presets';
import { listen } from '../../simulator/listen';
import { tool } from './runtime.fixture';

export const PIN = 'pin-7315';
export const redacting = (point, field) =>
  rule('redact', { applies_to: [point], redactions: [replacing(field, 'pin-\\d+')] });
export const calling = (...calls) => [[...calls, done()], say('Done')];
export const holds = (value) => JSON.stringify(value).includes(PIN);
export const ECHO = tool('echo', 'return args', {
  parameters: { properties: { n: { type: 'number' } } },
});
export const preset = (id) =>
  PRESETS.map(({ policy }) => policy([])).find((policy) => policy.id === id);

export async function serve(answer) {
  const requests = [];
  const server = await listen((request) => (requests.push(request), answer()));
  onTestFinished(() => server.close());
  return { url: server.url, requests };
}
