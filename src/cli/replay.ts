import { createTwoFilesPatch } from 'diff';
import { collectSetups, DEFINITION_KINDS, nameFromVersion, Tree } from '../agent';
import type { Library } from '../workbench/library/library';
import type { ReplayChange } from '../workbench/replay/changes';
import { replay as replayBranch } from '../workbench/replay/replay';
import { summarizeReplay, type ReplayReport } from '../workbench/replay/report';
import { CommandError, defineCommand, unwrapInput } from './command';
import { loadBundles, loadLibrary, WITH_FLAG } from './inputs';
import { withThreads } from './installation';
import { printJson, printNotice, printReport, toOneLine } from './output';

/**
 * Each definition replaces the recorded one of its name. Tools and policies are also added if they
 * are new.
 */
const listChanges = (library: Library): ReplayChange[] =>
  DEFINITION_KINDS.flatMap((kind) =>
    library[kind].flatMap(({ definition }): ReplayChange[] => [
      { kind, how: 'edited', definition },
      ...(kind === 'tools' || kind === 'policies'
        ? [{ kind, how: 'added', definition } as const]
        : []),
    ]),
  );

function formatReplayReport(report: ReplayReport): string {
  const { difference, doubts } = report;
  const patch =
    difference &&
    createTwoFilesPatch(
      'recorded',
      'replayed',
      `${difference.recorded}\n`,
      `${difference.replayed}\n`,
    ).replace(/^=+\n/, '');
  return [...[summarizeReplay(report), ...doubts].map(toOneLine), patch].filter(Boolean).join('\n');
}

export const replay = defineCommand({
  operand: 'FILE',
  summary: 'Replays a recorded conversation, with no model and no network',
  details:
    'The tools and policies of FILE run again on the branch that was shown. The exit code is 1 at the first\ndifference, or if something has changed that a replay cannot verify. Definitions from --with replace\nthose of the same name, and new tools and policies are added.',
  flags: {
    with: WITH_FLAG,
    json: { help: 'Print the report as JSON, on a line for each conversation' },
  },
  async run({ with: paths = [], json }, name = '') {
    const conversations = (await loadBundles(name)).flatMap(({ conversations }) => conversations);
    const library = await loadLibrary(paths);
    const branches = conversations.map(({ messages, leaf, ...rest }) => ({
      ...rest,
      path: new Tree(messages).pathTo(leaf ?? messages.at(-1)?.id ?? null),
    }));
    const recorded = branches.filter(({ path }) => collectSetups(path).length > 0);
    if (recorded.length === 0) throw new CommandError(2, `${name} holds no recorded conversation.`);
    if (recorded.length < branches.length)
      printNotice(
        `Skipped ${branches.length - recorded.length} of the conversations, because they have no recording.`,
      );

    const setups = recorded.flatMap(({ path }) => collectSetups(path));
    for (const kind of ['agents', 'scenarios'] as const)
      for (const { name } of library[kind].map(({ definition }) => definition))
        if (!setups.some((setup) => setup[kind]?.map(nameFromVersion).includes(name)))
          printNotice(`${name} does not appear in the recording, so it is not replayed.`);

    await withThreads(async ({ sandbox }, signal) => {
      for (const { id = '', title = id, path } of recorded) {
        const result = await replayBranch(path, {
          sandbox,
          signal,
          library,
          changes: listChanges(library),
          conversation: id,
        });
        if (signal.aborted) throw new CommandError(1, 'The replay was stopped.');
        const report = unwrapInput(result, title);
        if (json) printJson(JSON.stringify(report));
        else
          printReport(
            `${recorded.length > 1 ? `${toOneLine(title)}: ` : ''}${formatReplayReport(report)}`,
          );
        // The report has already said what differs.
        if (report.verdict !== 'same') throw new CommandError(1, '');
      }
    });
  },
});
