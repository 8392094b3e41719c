import { DEFINITION_KINDS } from '../agent';
import { EMPTY_BUNDLE } from '../exchange/paddock/bundle';
import { writeFile } from '../exchange/paddock/write';
import { defineCommand } from './command';
import { loadBundles, loadExportFolder } from './inputs';
import { printJson } from './output';

export const convert = defineCommand({
  operand: 'FILE',
  summary: 'Converts any importable file to a Paddock file, and prints it',
  details:
    'FILE may be a folder, or - for standard input. Anything that is skipped is listed on standard error.',
  flags: {},
  async run(_values, name = '') {
    const [first = EMPTY_BUNDLE, ...others] =
      (await loadExportFolder(name)) ?? (await loadBundles(name));
    const lists = [...DEFINITION_KINDS, 'conversations' as const].map(
      (kind) => [kind, [first, ...others].flatMap((bundle): unknown[] => bundle[kind])] as const,
    );
    printJson(writeFile({ ...first, ...Object.fromEntries(lists) }));
  },
});
