import type { CallState } from '../agent';
import { canonicalJson, parseJson, type JsonObject } from '../formats/json';
import type { Tool, ToolTest } from './tool';

/** Adds a test that expects the outcome of a trial. It replaces any test with the same arguments. */
export function withTest(tool: Tool, args: JsonObject, { content, failure }: CallState): Tool {
  const others = (tool.tests ?? []).filter(
    (test) => canonicalJson(test.arguments) !== canonicalJson(args),
  );
  const test = { arguments: args, ...(failure ? { failure: failure.kind } : { result: content }) };
  return { ...tool, tests: [...others, test] };
}

/** The order of keys and the spacing of JSON make no difference. */
function isSameResult(a: string, b: string): boolean {
  const first = parseJson(a);
  const second = parseJson(b);
  return a === b || (typeof first === 'object' && canonicalJson(first) === canonicalJson(second));
}

/**
 * Describes how a call differs from what a test expects, or gives `undefined` if it passes. A test
 * with no expectation needs only success.
 */
export function findTestDifference(
  test: ToolTest,
  { content, failure }: CallState,
): string | undefined {
  const passed =
    test.failure === failure?.kind &&
    (!!failure || test.result === undefined || isSameResult(test.result, content));
  if (passed) return undefined;
  return failure
    ? `The tool failed (${failure.kind}): ${failure.message}`
    : `The tool returned ${content}`;
}
