/** Cases from a promptfoo config: one for each test with each prompt. */
import { asList, asObject, firstText, stringify } from '../../exchange/chats/values';
import { isJsonObject, parseJson, type Json, type JsonObject } from '../../formats/json';
import { errorMessage, type Result } from '../../formats/result';
import type { RawCase } from '../inputs/raw-case';
import type { ConvertedCases } from './converted';
import { convertAssertion } from './promptfoo-assertions';

const MAX_CASES = 100_000;
const FILE_REFERENCE = /^(file:\/\/|exec:|\S+\.(txt|md|json|ya?ml|csv|j2|[jt]s|py)(:\w+)?$)/;
const READ_KEYS = ['description', 'prompts', 'providers', 'tests', 'defaultTest', '$schema'];
const READ_TEST_KEYS = ['description', 'vars', 'assert'];

export function looksLikePromptfoo(json: Json): json is JsonObject {
  return (
    isJsonObject(json) &&
    !('cases' in json) &&
    ['prompts', 'providers', 'tests'].some((key) => key in json)
  );
}

export function convertPromptfoo(config: JsonObject): Result<ConvertedCases> {
  const leftOut = new Set(Object.keys(config).filter((key) => !READ_KEYS.includes(key)));
  try {
    const cases = buildCases(config, leftOut);
    const notes = [
      'Read as a promptfoo config. Its providers are not used, so choose the models when you run it.',
      ...(leftOut.size > 0
        ? [`Not supported, and so not run or checked: ${[...leftOut].join(', ')}.`]
        : []),
    ];
    return { ok: true, value: { name: firstText(config.description) || undefined, cases, notes } };
  } catch (error) {
    return { ok: false, message: `This promptfoo config cannot be run: ${errorMessage(error)}` };
  }
}

/** Throws if the config needs another file, or more of Nunjucks than plain variables. */
function buildCases(config: JsonObject, leftOut: Set<string>): RawCase[] {
  const prompts = [config.prompts ?? '{{prompt}}'].flat().map(readPrompt);
  const defaults = readTest(config.defaultTest ?? {}, leftOut);
  const cases: RawCase[] = [];
  for (const test of [config.tests ?? {}].flat().map((item) => readTest(item, leftOut))) {
    const assertions = [...asList(defaults.assert), ...asList(test.assert)].map(asObject);
    for (const vars of combine({ ...asObject(defaults.vars), ...asObject(test.vars) })) {
      const evaluators = assertions.flatMap((assertion) => {
        const evaluator = convertAssertion(
          firstText(assertion.type),
          render(assertion.value ?? null, vars),
          assertion,
        );
        if (!evaluator) leftOut.add(`the assertion ${firstText(assertion.type)}`);
        return evaluator ?? [];
      });
      for (const prompt of prompts) {
        const name = `${cases.length + 1}. ${firstText(test.description, Object.values(vars).map(stringify).join(', ')).slice(0, 60)}`;
        if (cases.push({ name, inputs: render(prompt, vars), evaluators }) > MAX_CASES)
          throw new Error(`it makes over ${MAX_CASES} cases.`);
      }
    }
  }
  return cases;
}

function refuseFile(value: Json | undefined, pattern = FILE_REFERENCE): void {
  if (typeof value === 'string' && pattern.test(value))
    throw new Error(`it refers to ${value}. Write that content into the config.`);
}

/** A prompt is a text, or the JSON of a list of messages. */
function readPrompt(prompt: Json): Json {
  const text = firstText(prompt, asObject(prompt).raw, asObject(prompt).id);
  refuseFile(text);
  if (!text) throw new Error('a prompt has no text.');
  const messages = parseJson(text);
  return Array.isArray(messages) ? { messages } : text;
}

function readTest(test: Json, leftOut: Set<string>): JsonObject {
  refuseFile(test, /./);
  refuseFile(asObject(test).vars, /./);
  for (const key of Object.keys(asObject(test)))
    if (!READ_TEST_KEYS.includes(key)) leftOut.add(`a test's ${key}`);
  return asObject(test);
}

/** A variable whose value is a list of texts stands for one test for each of them. */
function* combine(vars: JsonObject): Generator<JsonObject, void> {
  const [name, values] =
    Object.entries(vars).find(([, value]) => typeof asList(value)[0] === 'string') ?? [];
  if (name === undefined) yield vars;
  else for (const value of asList(values)) yield* combine({ ...vars, [name]: value });
}

function render(template: Json, vars: JsonObject): Json {
  if (Array.isArray(template)) return template.map((item) => render(item, vars));
  if (isJsonObject(template))
    return Object.fromEntries(
      Object.entries(template).map(([key, value]) => [key, render(value, vars)]),
    );
  if (typeof template !== 'string') return template;
  return template.replace(/\{\{([^{}]*)\}\}|\{%[^{}]*%\}/g, (tag, name = '') => {
    const key = (name as string).trim();
    if (!Object.hasOwn(vars, key)) throw new Error(`${tag} is not one of a test's variables.`);
    refuseFile(vars[key], /^file:\/\//);
    return stringify(vars[key]);
  });
}
