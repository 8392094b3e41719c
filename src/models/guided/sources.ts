/** Finds the tool that must be called before another tool can be. */
import { READ_RESULT, type Chunk, type ToolSpec } from '../../agent';
import { rankIndexes, scoreByKeywords } from '../../formats/keywords';
import type { Asker } from './asker';
import { listCallsTo } from './attempts';
import { hasCodeOrEmail, hasFullName } from './mentions';
import {
  listParameters,
  probablyWrites,
  refersTo,
  searchesByName,
  takesDate,
  type Parameter,
} from './parameters';
import { mentionsDay } from './quantities';
import { askForPrerequisite, askForSource } from './questions';
import type { PastCall, Transcript } from './transcript';

/** Why a tool cannot be called yet: a value is missing, or a call to it gave no result. */
export type Obstacle = { missing: Parameter } | { failed: PastCall };

/** The tools that may be called for another tool's sake. A tool that writes never is. */
export function listSources(tools: readonly ToolSpec[], transcript: Transcript): ToolSpec[] {
  return tools.filter(
    (tool) =>
      !probablyWrites(tool) &&
      tool.name !== READ_RESULT &&
      listCallsTo(tool.name, transcript).length === 0,
  );
}

/** Chooses the source that removes an obstacle. `awaited` names the parameters for which sources are already being sought. */
export async function* chooseSource(
  asker: Asker,
  { userTexts, calls }: Transcript,
  sources: readonly ToolSpec[],
  obstacle: Obstacle,
  awaited: ReadonlySet<string>,
): AsyncGenerator<Chunk, ToolSpec | undefined> {
  const need = 'missing' in obstacle ? describe(obstacle.missing) : obstacle.failed.result;
  const request = userTexts.slice(-2).join('\n');
  const known = [request, ...calls.map(({ result }) => result)].join('\n');
  const candidates = sources.filter((tool) => {
    const parameters = listParameters(tool);
    const required = parameters.filter(({ isRequired }) => isRequired);
    // A tool that needs an awaited value cannot supply it.
    if (required.some(({ name }) => awaited.has(name))) return false;
    if (required.some(takesDate) && !mentionsDay(known)) return false;
    // A tool without parameters can always be called, so the model's word alone is not enough to call it.
    return parameters.length > 0 || refersTo(describe(tool), need);
  });
  if (candidates.length === 0) return undefined;
  const namesakes = candidates.filter(({ name }) => 'missing' in obstacle && refersTo(name, need));
  if (namesakes.length === 1) return namesakes[0];
  // If all that the user gave is a name, every chain must start by looking that name up.
  const searches =
    hasFullName(request) && !hasCodeOrEmail(request) ? candidates.filter(searchesByName) : [];
  if (searches.length === 1) return searches[0];

  const { tool: chosen } = yield* asker.ask(
    'missing' in obstacle
      ? askForSource(obstacle.missing, candidates)
      : askForPrerequisite(obstacle.failed.name, candidates),
  );
  return candidates.find(({ name }) => name === chosen) ?? findClosest(candidates, need);
}

function findClosest(tools: readonly ToolSpec[], need: string): ToolSpec | undefined {
  // A word that every text has scores nothing. The empty text prevents that when there is one tool.
  const scores = scoreByKeywords([...tools.map(describe), ''], need);
  const [closest = 0] = rankIndexes(scores);
  return scores[closest] ? tools[closest] : undefined;
}

function describe({ name, description }: ToolSpec | Parameter): string {
  return `${name} ${description}`;
}
