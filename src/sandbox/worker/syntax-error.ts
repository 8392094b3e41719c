import { parser } from '@lezer/javascript';

/**
 * Where an arrow function's body is broken, if its head is at `reported`. On such a fault Sucrase
 * goes back to try another reading, and blames the head.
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
