import type { ConsoleLine } from './messages';

const MAX_LINES = 200;
const MAX_LINE_LENGTH = 2000;

/** Passes on what a program writes, up to the limits, and says where it stops. */
export function createLimitedConsole(
  keep: (line: ConsoleLine) => unknown,
): (level: string, text: string) => void {
  let lines = 0;
  return (level, text) => {
    if (++lines <= MAX_LINES)
      keep({
        level,
        text: text.length > MAX_LINE_LENGTH ? `${text.slice(0, MAX_LINE_LENGTH - 1)}…` : text,
      });
    else if (lines === MAX_LINES + 1)
      keep({ level: 'warn', text: `Only the first ${MAX_LINES} lines are kept.` });
  };
}
