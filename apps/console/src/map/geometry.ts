export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Layout extends Size {
  readonly node: Size;
  readonly centres: ReadonlyMap<string, Point>;
}

export interface Arrow {
  readonly path: string;
  readonly middle: Point;
}

const BOX = { minWidth: 112, maxWidth: 176, height: 80 };
const MARGIN = 20;
const ARROW_GAP = 7;
const MAX_BEND = 56;

/**
 * Puts the linked contexts on a ring, where no arrow has to cross a box, and the others in rows
 * below. It grows beyond the available width rather than let boxes overlap.
 */
export function layOut(
  linked: readonly string[],
  lone: readonly string[],
  availableWidth: number,
): Layout {
  const crowding = Math.max(linked.length - 3, 0);
  const boxesAcross = 2.6 + 0.6 * crowding;
  const roomPerBox = Math.floor(availableWidth / (boxesAcross + 0.4));
  const node = {
    width: Math.min(Math.max(roomPerBox, BOX.minWidth), BOX.maxWidth),
    height: BOX.height,
  };
  const width = Math.max(availableWidth, boxesAcross * node.width);
  const ringHeight = linked.length > 2 ? 210 + 70 * crowding : 0;
  const ringWidth = Math.min(width - node.width - 2 * MARGIN, 420 + 120 * crowding);
  const top = MARGIN + node.height / 2 + 20;

  const ring = ringOf(linked.length).map(({ x, y }) => ({
    x: width / 2 + (x - 0.5) * ringWidth,
    y: top + y * ringHeight,
  }));
  const rowsTop = linked.length > 0 ? top + ringHeight + node.height + 1.5 * MARGIN : top;
  const points = [...ring, ...rowsOf(lone.length, node, width, rowsTop)];
  const names = [...linked, ...lone];
  return {
    node,
    width,
    height: Math.max(top, ...points.map(({ y }) => y)) + node.height / 2 + MARGIN,
    centres: new Map(points.map((point, index) => [names[index] ?? '', point])),
  };
}

/** Evenly around a circle whose first side is on top, stretched to fill the unit square. */
function ringOf(count: number): Point[] {
  const angles = Array.from({ length: count }, (_, index) => ((2 * index - 1) * Math.PI) / count);
  const ys = stretch(angles.map((angle) => -Math.cos(angle)));
  return stretch(angles.map(Math.sin)).map((x, index) => ({ x, y: ys[index] ?? 0 }));
}

function stretch(values: readonly number[]): number[] {
  const [lowest, highest] = [Math.min(...values), Math.max(...values)];
  return values.map((value) =>
    highest - lowest < 1e-6 ? 0.5 : (value - lowest) / (highest - lowest),
  );
}

function rowsOf(count: number, node: Size, width: number, top: number): Point[] {
  const perRow = Math.floor((width - MARGIN) / (node.width + MARGIN));
  return Array.from({ length: count }, (_, index) => {
    const row = Math.floor(index / perRow);
    const inRow = Math.min(perRow, count - row * perRow);
    return {
      x: width / 2 + ((index % perRow) - (inRow - 1) / 2) * (node.width + MARGIN),
      y: top + row * (node.height + MARGIN),
    };
  });
}

/** From one box's edge to another's. Bent, it leaves room for an arrow that comes back. */
export function arrowBetween(from: Point, to: Point, node: Size, isBent: boolean): Arrow {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const bend = isBent ? Math.min(MAX_BEND / Math.hypot(dx, dy), 0.14) : 0;
  const control = { x: from.x + dx / 2 + dy * bend, y: from.y + dy / 2 - dx * bend };
  const [start, end] = [edgeOf(from, control, node), edgeOf(to, control, node)];
  return {
    path: `M${start.x} ${start.y}Q${control.x} ${control.y} ${end.x} ${end.y}`,
    middle: { x: (start.x + end.x) / 4 + control.x / 2, y: (start.y + end.y) / 4 + control.y / 2 },
  };
}

function edgeOf(centre: Point, towards: Point, { width, height }: Size): Point {
  const [dx, dy] = [towards.x - centre.x, towards.y - centre.y];
  const share = Math.min(
    (width / 2 + ARROW_GAP) / Math.abs(dx),
    (height / 2 + ARROW_GAP) / Math.abs(dy),
  );
  return { x: centre.x + dx * share, y: centre.y + dy * share };
}
