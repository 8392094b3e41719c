import type { ConsoleLine } from './messages';

const MAX_LINES = 200;
const MAX_LINE_LENGTH = 2000;

/**
 * Creates a log function that limits the number and length of lines, and says when it stops keeping
 * them.
 */
export function createLimitedConsole(
  onLine: (line: ConsoleLine) => unknown,
): (level: string, text: string) => void {
  let lineCount = 0;
  return (level, text) => {
    lineCount++;
    if (lineCount <= MAX_LINES)
      onLine({
        level,
        text: text.length > MAX_LINE_LENGTH ? `${text.slice(0, MAX_LINE_LENGTH - 1)}…` : text,
      });
    else if (lineCount === MAX_LINES + 1)
      onLine({ level: 'warn', text: `Only the first ${MAX_LINES} lines are kept.` });
  };
}
