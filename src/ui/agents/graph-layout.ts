export interface Position {
  x: number;
  y: number;
}

/** Its point is its centre. */
export interface Box extends Position {
  name: string;
  label: string;
  width: number;
}

export const [WIDTH, BOX_HEIGHT] = [400, 28];
const [ROW, MAX_LABEL, LETTER] = [72, 20, 7.2];

/** The agents go round a ring, clockwise from the top, so that the middle is free for arrows. */
export function layOutRing(names: readonly string[]): { boxes: Box[]; height: number } {
  const rows = Math.floor(names.length / 2);
  const span = Math.max(rows * ROW, names.length > 1 ? 110 : 0);
  const boxes = names.map((name, index) => {
    const row = Math.min(index, names.length - index);
    const isMiddle = index === 0 || index * 2 === names.length;
    const label = name.length > MAX_LABEL ? `${name.slice(0, MAX_LABEL - 1)}…` : name;
    return {
      name,
      label,
      width: Math.max(64, label.length * LETTER + 20),
      x: WIDTH / 2 + (isMiddle ? 0 : index <= rows ? 112 : -112),
      y: BOX_HEIGHT + (row * span) / Math.max(1, rows),
    };
  });
  return { boxes, height: span + BOX_HEIGHT * 2 };
}

/** Where the line from a box's centre to a point leaves the box, with a little room. */
function findBorderPoint(box: Box, toward: Position): Position {
  const [dx, dy] = [toward.x - box.x, toward.y - box.y];
  const part = Math.min((box.width / 2 + 3) / Math.abs(dx), (BOX_HEIGHT / 2 + 3) / Math.abs(dy));
  return { x: box.x + dx * part, y: box.y + dy * part };
}

/** An arrow keeps to its own side, clear of the one that comes back, and bends round any box between its ends. */
export function buildArrowPath(from: Box, to: Box, boxes: readonly Box[]): string {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const side = 16 / Math.hypot(dx, dy);
  const isBlocked = boxes.some(
    ({ x, y }) =>
      x !== WIDTH / 2 &&
      (x === from.x || x === to.x) &&
      Math.abs(dx) < 200 &&
      (y - from.y) * (y - to.y) < 0,
  );
  const inward = Math.sign(WIDTH - from.x - to.x) * (dx === 0 ? 190 : 90);
  const bend = {
    x: from.x + dx / 2 + dy * side + (isBlocked ? inward : 0),
    y: from.y + dy / 2 - dx * side,
  };
  const [start, end] = [findBorderPoint(from, bend), findBorderPoint(to, bend)];
  return `M${start.x} ${start.y}Q${bend.x} ${bend.y} ${end.x} ${end.y}`;
}
