import { transform } from 'sucrase';
import { stackOverflow } from '../protocol/errors';
import type { JobResult } from '../protocol/messages';

/** Strips the types from a source. Every statement stays on its line. */
export async function compile(source: string): Promise<JobResult<string>> {
  try {
    const { code } = transform(source, { transforms: ['typescript'], disableESTransforms: true });
    return { ok: true, value: code };
  } catch (error) {
    if (error instanceof RangeError) return stackOverflow();
    const { message, pos = 0 } = error as Error & { pos?: number };
    const { findErrorInArrowBody } = await import('./syntax-error');
    const correctedPos = findErrorInArrowBody(source, pos);
    const syntaxError = {
      kind: 'load-error',
      name: 'SyntaxError',
      message: correctedPos ? 'Unexpected token' : message.replace(/ \(\d+:\d+\)$/, ''),
      line: source.slice(0, correctedPos ?? pos).split('\n').length,
    } as const;
    return { ok: false, error: syntaxError };
  }
}

/** Turns one of the files in `guest/` into an expression whose value is its default export. */
export function compileGuest(source: string): string {
  const transforms = ['typescript' as const, 'imports' as const];
  const { code } = transform(source, { transforms, disableESTransforms: true });
  return `(function (exports) {${code}\nreturn exports.default; })({})`;
}
