import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { readDataset, type Dataset } from '../evals/dataset';
import { isEvalFileName, readEvalFiles, type EvalFiles } from '../evals/files';
import type { EvalResults } from '../evals/run-file';
import { readVariants, type Variant } from '../evals/variant';
import { parseJson } from '../formats/json';
import { decodeText } from '../formats/text-encoding';
import { readYamlAs } from '../formats/yaml';
import { CommandError, unwrapInput, type Flag, type FlagValues } from './command';
import { isFolder, openFile } from './inputs';
import { CHAT_FLAGS, readCallMode } from './runtime';

const ANSWERS = 'possible_answer';

async function holdingsOf(paths: string[]): Promise<EvalFiles> {
  const holdings = await readEvalFiles(await Promise.all(paths.map(openFile)));
  if (holdings.errors.length > 0) throw new CommandError(2, holdings.errors.join('\n'));
  return holdings;
}

/** A dataset, or BFCL's questions with their answers beside them, or a folder of those. */
export async function loadDataset(name: string): Promise<Dataset & { name: string }> {
  const own = (await isFolder(name))
    ? (await readdir(name))
        .filter(isEvalFileName)
        .sort()
        .map((inner) => path.join(name, inner))
    : [name];
  const answers = own
    .map((one) => path.join(path.dirname(one), ANSWERS, path.basename(one)))
    .filter(existsSync);
  const [sheet, other] = (await holdingsOf([...own, ...answers])).datasets;
  if (!sheet || other)
    throw new CommandError(
      2,
      `${name} holds ${other ? 'several datasets. Name one' : 'no dataset'}.`,
    );
  return { ...unwrapInput(readDataset(sheet.text)), name: sheet.name };
}

export async function loadResults(name: string): Promise<EvalResults> {
  const [results] = (await holdingsOf([name])).results;
  if (!results) throw new CommandError(2, `${name} holds no results. They are what --out writes.`);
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
    help: 'A list of variants, each with its own prompt or words for tools',
  },
} as const satisfies Record<string, Flag>;

function optionOf(pair: string): [string, NonNullable<Variant['options']>[string]] {
  const [, name, value] = /^(\w+)=(.+)$/s.exec(pair) ?? [];
  if (!name || !value)
    throw new CommandError(2, `--option takes NAME=VALUE, and not ${JSON.stringify(pair)}.`);
  return [name, parseJson(value) ?? value];
}

async function variantsAt(name: string): Promise<Variant[]> {
  const text = unwrapInput(
    decodeText(new Uint8Array(await (await openFile(name)).arrayBuffer())),
    name,
  );
  return unwrapInput(readYamlAs(text, readVariants), name);
}

/** Each agent, scenario and written variant, in each mode of calls. What a written one says outranks the flags. */
export async function readVariantFlags(
  values: FlagValues<typeof VARIANT_FLAGS>,
): Promise<Variant[]> {
  const { scenario = [], agent = [], calls = ['native'], option = [], system, variants } = values;
  const given: Variant[] = [
    ...scenario.map((scenario) => ({ scenario })),
    ...agent.map((agent) => ({ agent })),
    ...(variants === undefined ? [] : await variantsAt(variants)),
  ];
  const options = Object.fromEntries(option.map(optionOf));
  return (given.length > 0 ? given : [{}]).flatMap((variant: Variant) =>
    (variant.calls ? [variant.calls] : calls.map(readCallMode)).map((calls) => ({
      system,
      ...variant,
      calls,
      options: { ...options, ...variant.options },
    })),
  );
}
