import { countOf } from '../../formats/plural';
import type { ConnectionProblem, ConnectionResult } from '../../models/connection';

const PROBLEMS: Record<ConnectionProblem, string> = {
  down: 'No server answers at this address.',
  origin:
    "The server answers, but does not allow this page. Add the page's origin to its CORS settings.",
  permission: 'The browser needs your permission to reach the local network.',
  'mixed-content': 'A page on https cannot call a server over plain http.',
  'wrong-path': 'The server answers, but not with that API. Check the port and the path.',
  unauthorized: 'The server needs a key, or has rejected this one.',
  'no-model': 'The server has no chat model.',
};

/** Describes the result of a server's check in one sentence. */
export function describeStatus(status: ConnectionResult): string {
  if (!status.ok) return PROBLEMS[status.problem];
  const { version, models } = status;
  const server = version ? `Ollama ${version}` : 'OpenAI-compatible server';
  const prefix = models.every(({ simulated }) => simulated) ? 'Simulated ' : '';
  return `${prefix}${server} answers, with ${countOf(models.length, 'model')}.`;
}
