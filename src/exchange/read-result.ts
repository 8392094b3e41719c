import type { Result } from '../formats/result';
import { decodeText, isBinary } from '../formats/text-encoding';
import type { ReadChatsOptions } from './chats/read';
import type { Bundle } from './paddock/bundle';

export interface ReadOptions extends ReadChatsOptions {
  /** The code page for text that is not Unicode, since that cannot be detected reliably. */
  codePage?: string;
}

/** With `needsCodePage`, some text could not be decoded, and naming a code page may help. */
export type ReadResult<T = Bundle> = Result<T> & { needsCodePage?: true };

/** The result of reading one of several files. */
export type NamedReadResult = [name: string, reading: ReadResult];

export function decodeWithCodePage(
  bytes: Uint8Array,
  { codePage }: ReadOptions,
): ReadResult<string> {
  const text = decodeText(bytes);
  if (text.ok || isBinary(bytes)) return text;
  if (!codePage) return { ...text, needsCodePage: true };
  try {
    return { ok: true, value: new TextDecoder(codePage, { fatal: true }).decode(bytes) };
  } catch {
    return { ok: false, message: `The file is not valid ${codePage}.`, needsCodePage: true };
  }
}

/** Returns options that report one file's progress as a share of the progress of all the files. */
export function scaleProgress(options: ReadOptions, index: number, parts: number): ReadOptions {
  return { ...options, onProgress: (done) => options.onProgress?.((index + done) / parts) };
}

/** Makes one bundle of several. A part that was refused is left out, with a note. */
export function combineResults(parts: NamedReadResult[]): ReadResult {
  const bundles = parts.flatMap(([, read]) => (read.ok ? read.value : []));
  const errors = parts.flatMap(([name, read]) => {
    if (read.ok) return [];
    return name ? `${name} is left out: ${read.message}` : read.message;
  });
  const codePageHint = parts.some(([, read]) => read.needsCodePage) && {
    needsCodePage: true as const,
  };
  const [first, second] = bundles;
  if (!first) return { ok: false, message: errors.slice(0, 5).join(' '), ...codePageHint };

  // A backup's state refers to positions in its own file's lists.
  if (second && bundles.some(({ switches }) => switches))
    errors.push("A backup's switches and pins are restored only when it is imported by itself.");
  const notes = parts.flatMap(([name, read]) =>
    (read.ok ? (read.value.notes ?? []) : []).map((note) =>
      second && name ? `${name}: ${note}` : note,
    ),
  );
  const value = {
    tools: bundles.flatMap(({ tools }) => tools),
    policies: bundles.flatMap(({ policies }) => policies),
    agents: bundles.flatMap(({ agents }) => agents),
    scenarios: bundles.flatMap(({ scenarios }) => scenarios),
    conversations: bundles.flatMap(({ conversations }) => conversations),
    switches: second ? undefined : first.switches,
    extra: Object.fromEntries(bundles.flatMap(({ extra }) => Object.entries(extra))),
    notes: [...errors, ...notes],
  };
  return { ok: true, value, ...codePageHint };
}
