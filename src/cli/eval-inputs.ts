import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { readDataset, type Dataset } from '../evals/dataset';
import { isEvalFileName, readEvalFiles, type EvalFiles } from '../evals/files';
import type { EvalResults } from '../evals/run-file';
import { readVariants, type Variant } from '../evals/variant';
import { parseJson } from '../formats/json';
import { readYamlAs } from '../formats/yaml';
import { CommandError, unwrapInput, type Flag, type FlagValues } from './command';
import { isFolder, openFile, readText } from './inputs';
import { printNotice } from './output';
import { CHAT_FLAGS, readCallMode } from './runtime';

const BFCL_ANSWERS_FOLDER = 'possible_answer';

async function loadEvalFiles(paths: string[]): Promise<EvalFiles> {
  const files = await readEvalFiles(await Promise.all(paths.map(openFile)));
  if (files.errors.length > 0) throw new CommandError(2, files.errors.join('\n'));
  for (const note of files.notes) printNotice(note);
  return files;
}

/**
 * Loads a dataset file, a BFCL question file with its answers beside it, or a folder of BFCL
 * files.
 */
export async function loadDataset(name: string): Promise<Dataset & { name: string }> {
  const paths = (await isFolder(name))
    ? (await readdir(name))
        .filter(isEvalFileName)
        .sort()
        .map((fileName) => path.join(name, fileName))
    : [name];
  const answers = paths
    .map((file) => path.join(path.dirname(file), BFCL_ANSWERS_FOLDER, path.basename(file)))
    .filter(existsSync);
  const [dataset, second] = (await loadEvalFiles([...paths, ...answers])).datasets;
  if (!dataset || second)
    throw new CommandError(
      2,
      `${name} holds ${second ? 'several datasets. Name one of its files' : 'no dataset'}.`,
    );
  return { ...unwrapInput(readDataset(dataset.text)), name: dataset.name };
}

export async function loadResults(name: string): Promise<EvalResults> {
  const [results] = (await loadEvalFiles([name])).results;
  if (!results)
    throw new CommandError(2, `${name} holds no results. Name a file that --out has written.`);
  return results;
}

export const VARIANT_FLAGS = {
  model: { ...CHAT_FLAGS.model, multiple: true },
  scenario: { ...CHAT_FLAGS.scenario, multiple: true },
  agent: { ...CHAT_FLAGS.agent, multiple: true },
  system: CHAT_FLAGS.system,
  calls: { ...CHAT_FLAGS.calls, multiple: true },
  option: {
    placeholder: 'NAME=VALUE',
    multiple: true,
    help: 'A sampling option, such as temperature=0',
  },
  variants: {
    placeholder: 'FILE',
    help: 'A list of variants, each with its own system prompt or tool descriptions',
  },
} as const satisfies Record<string, Flag>;

function parseOption(pair: string): [string, NonNullable<Variant['options']>[string]] {
  const [, name, value] = /^(\w+)=(.+)$/s.exec(pair) ?? [];
  if (!name || !value)
    throw new CommandError(2, `--option takes NAME=VALUE, not ${JSON.stringify(pair)}.`);
  return [name, parseJson(value) ?? value];
}

async function loadVariants(name: string): Promise<Variant[]> {
  return unwrapInput(readYamlAs(await readText(name, name), readVariants), name);
}

/**
 * Lists a variant for each agent, each scenario and each entry of `--variants`, in each call mode.
 * An entry's own settings override the flags.
 */
export async function readVariantFlags(
  values: FlagValues<typeof VARIANT_FLAGS>,
): Promise<Variant[]> {
  const {
    scenario = [],
    agent = [],
    calls = ['native'],
    option = [],
    system,
    variants: variantsFile,
  } = values;
  const variants: Variant[] = [
    ...scenario.map((scenario) => ({ scenario })),
    ...agent.map((agent) => ({ agent })),
    ...(variantsFile === undefined ? [] : await loadVariants(variantsFile)),
  ];
  const options = Object.fromEntries(option.map(parseOption));
  return (variants.length > 0 ? variants : [{}]).flatMap((variant: Variant) =>
    (variant.calls ? [variant.calls] : calls.map(readCallMode)).map((calls) => ({
      system,
      ...variant,
      calls,
      options: { ...options, ...variant.options },
    })),
  );
}
