import { transform } from 'sucrase';
import { failed, stackOverflow } from './faults';
import type { Ended } from './protocol';

/** Strips the types from a source. Every statement stays on its line. */
export function compile(source: string): Ended<string> {
  try {
    const { code } = transform(source, { transforms: ['typescript'], disableESTransforms: true });
    return { ok: true, value: code };
  } catch (error) {
    if (error instanceof RangeError) return stackOverflow();
    const { message, loc } = error as Error & { loc?: { line: number } };
    const { fault } = failed('load-error', message.replace(/ \(\d+:\d+\)$/, ''));
    return { ok: false, fault: { ...fault, name: 'SyntaxError', ...(loc && { line: loc.line }) } };
  }
}

/** Turns one of the files in `guest/` into an expression whose value is its default export. */
export function compileGuest(source: string): string {
  const transforms = ['typescript' as const, 'imports' as const];
  const { code } = transform(source, { transforms, disableESTransforms: true });
  return `(function (exports) {${code}\nreturn exports.default; })({})`;
}
