/** A model or a file must not be able to steer the terminal. */
const inert = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');

/** A result. */
export function print(text: string): void {
  const line = text.endsWith('\n') ? text : `${text}\n`;
  process.stdout.write(process.stdout.isTTY ? inert(line) : line);
}

/** Progress, a warning or an error. */
export function tell(text: string): void {
  process.stderr.write(`${inert(text)}\n`);
}
