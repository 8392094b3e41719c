import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { readDataset, type Dataset } from '../evals/dataset';
import { isData, readEvalFiles, type Holdings } from '../evals/files';
import type { Results } from '../evals/run-file';
import { readVariants, type Variant } from '../evals/variant';
import { parseJson } from '../formats/json';
import { decodeText } from '../formats/text-encoding';
import { readYamlAs } from '../formats/yaml';
import { Exit, orRefuse, type Flag, type Values } from './command';
import { fileAt, isFolder } from './inputs';
import { CHAT_FLAGS, readCallMode } from './venue';

const ANSWERS = 'possible_answer';

async function holdingsOf(paths: string[]): Promise<Holdings> {
  const holdings = await readEvalFiles(await Promise.all(paths.map(fileAt)));
  if (holdings.faults.length > 0) throw new Exit(2, holdings.faults.join('\n'));
  return holdings;
}

/** A dataset, or BFCL's questions with their answers beside them, or a folder of those. */
export async function datasetAt(name: string): Promise<Dataset & { name: string }> {
  const own = (await isFolder(name))
    ? (await readdir(name))
        .filter(isData)
        .sort()
        .map((inner) => path.join(name, inner))
    : [name];
  const answers = own
    .map((one) => path.join(path.dirname(one), ANSWERS, path.basename(one)))
    .filter(existsSync);
  const [sheet, other] = (await holdingsOf([...own, ...answers])).datasets;
  if (!sheet || other)
    throw new Exit(2, `${name} holds ${other ? 'several datasets. Name one' : 'no dataset'}.`);
  return { ...orRefuse(readDataset(sheet.text)), name: sheet.name };
}

export async function resultsAt(name: string): Promise<Results> {
  const [results] = (await holdingsOf([name])).results;
  if (!results) throw new Exit(2, `${name} holds no results. They are what --out writes.`);
  return results;
}

export const VARIANT_FLAGS = {
  model: { ...CHAT_FLAGS.model, multiple: true },
  scenario: { ...CHAT_FLAGS.scenario, multiple: true },
  agent: { ...CHAT_FLAGS.agent, multiple: true },
  system: CHAT_FLAGS.system,
  calls: { ...CHAT_FLAGS.calls, multiple: true },
  option: { value: 'NAME=VALUE', multiple: true, help: 'A sampling option, such as temperature=0' },
  variants: {
    value: 'FILE',
    help: 'A list of variants, each with its own prompt or words for tools',
  },
} as const satisfies Record<string, Flag>;

function optionOf(pair: string): [string, NonNullable<Variant['options']>[string]] {
  const [, name, value] = /^(\w+)=(.+)$/s.exec(pair) ?? [];
  if (!name || !value)
    throw new Exit(2, `--option takes NAME=VALUE, and not ${JSON.stringify(pair)}.`);
  return [name, parseJson(value) ?? value];
}

async function variantsAt(name: string): Promise<Variant[]> {
  const text = orRefuse(decodeText(new Uint8Array(await (await fileAt(name)).arrayBuffer())), name);
  return orRefuse(readYamlAs(text, readVariants), name);
}

/** Each agent, scenario and written variant, in each mode of calls. What a written one says outranks the flags. */
export async function variantsFrom(values: Values<typeof VARIANT_FLAGS>): Promise<Variant[]> {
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
