export interface Position {
  x: number;
  y: number;
}

/** An agent's box in the graph. `x` and `y` are its centre. */
export interface Box extends Position {
  name: string;
  label: string;
  width: number;
}

export const WIDTH = 400;
export const BOX_HEIGHT = 28;
const ROW_HEIGHT = 72;
const MAX_LABEL_LENGTH = 20;
const LETTER_WIDTH = 7.2;
/** How far each of the two columns is from the middle. */
const COLUMN_OFFSET = 112;

/** Places the agents clockwise in a ring from the top, which leaves the middle free for arrows. */
export function layOutRing(names: readonly string[]): { boxes: Box[]; height: number } {
  const rows = Math.floor(names.length / 2);
  const span = Math.max(rows * ROW_HEIGHT, names.length > 1 ? 110 : 0);
  const boxes = names.map((name, index) => {
    const row = Math.min(index, names.length - index);
    const isMiddle = index === 0 || index * 2 === names.length;
    const columnOffset = index <= rows ? COLUMN_OFFSET : -COLUMN_OFFSET;
    const label = name.length > MAX_LABEL_LENGTH ? `${name.slice(0, MAX_LABEL_LENGTH - 1)}…` : name;
    return {
      name,
      label,
      width: Math.max(64, label.length * LETTER_WIDTH + 20),
      x: WIDTH / 2 + (isMiddle ? 0 : columnOffset),
      y: BOX_HEIGHT + (row * span) / Math.max(1, rows),
    };
  });
  return { boxes, height: span + BOX_HEIGHT * 2 };
}

/** Finds where the line from a box's centre to a point leaves the box, plus a small gap. */
function findBorderPoint(box: Box, toward: Position): Position {
  const dx = toward.x - box.x;
  const dy = toward.y - box.y;
  const fraction = Math.min(
    (box.width / 2 + 3) / Math.abs(dx),
    (BOX_HEIGHT / 2 + 3) / Math.abs(dy),
  );
  return { x: box.x + dx * fraction, y: box.y + dy * fraction };
}

/**
 * Builds an arrow's SVG path. The arrow curves to one side, clear of the opposite arrow, and bends
 * around any box between its ends.
 */
export function buildArrowPath(from: Box, to: Box, boxes: readonly Box[]): string {
  const dx = to.x - from.x;
  const dy = to.y - from.y;
  const curvature = 16 / Math.hypot(dx, dy);
  const isBlocked = boxes.some(
    ({ x, y }) =>
      x !== WIDTH / 2 &&
      (x === from.x || x === to.x) &&
      Math.abs(dx) < 200 &&
      (y - from.y) * (y - to.y) < 0,
  );
  const inward = Math.sign(WIDTH - from.x - to.x) * (dx === 0 ? 190 : 90);
  const bend = {
    x: from.x + dx / 2 + dy * curvature + (isBlocked ? inward : 0),
    y: from.y + dy / 2 - dx * curvature,
  };
  const start = findBorderPoint(from, bend);
  const end = findBorderPoint(to, bend);
  return `M${start.x} ${start.y}Q${bend.x} ${bend.y} ${end.x} ${end.y}`;
}
