import { countOf } from '../../formats/plural';
import type { ConnectionProblem, ConnectionResult } from '../../models/connection';

const PROBLEMS: Record<ConnectionProblem, string> = {
  down: 'Nothing answers there.',
  origin: "It answers, but does not allow this page. Add the page's origin to its CORS settings.",
  permission: 'The browser needs your permission to reach the local network.',
  'mixed-content': 'A page on https cannot call it over plain http.',
  'wrong-path': 'It answers, but not with that API. Check the port and the path.',
  unauthorized: 'It wants a key, or another one.',
  'no-model': 'It has no chat model.',
};

/** The result of a server's check, in a sentence. */
export function describeStatus(checked: ConnectionResult): string {
  if (!checked.ok) return PROBLEMS[checked.problem];
  const { version, models } = checked;
  const server = version ? `Ollama ${version}` : 'OpenAI-compatible server';
  return `${models.every(({ simulated }) => simulated) ? 'Simulated ' : ''}${server} answers, with ${countOf(models.length, 'model')}.`;
}
