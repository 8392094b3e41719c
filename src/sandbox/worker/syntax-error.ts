import { parser } from '@lezer/javascript';

/**
 * Finds the position of a syntax error inside an arrow function whose head is at `reported`. On
 * such an error, Sucrase backtracks to try another reading, and then blames the head.
 */
export function findErrorInArrowBody(source: string, reported: number): number | undefined {
  const cursor = parser.configure({ dialect: 'ts' }).parse(source).cursor();
  while (cursor.next()) {
    if (!cursor.type.isError || cursor.from <= reported) continue;
    for (let node = cursor.node.parent; node; node = node.parent) {
      const arrow = node.name === 'ArrowFunction' && node.getChild('Arrow');
      if (arrow && node.from <= reported && reported <= arrow.to) return cursor.from;
    }
    break;
  }
  return undefined;
}
