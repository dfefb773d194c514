// Places an automaton in columns, after Sugiyama, Tagawa and Toda: an edge that passes a column gets a slot in it, and
// each column is sorted by the mean height of its neighbours.
//
// All edges into a state have the same symbol. So they share their slots, and meet at one label on the state's left.

import { addTo, range } from "./dom.js";

/**
 * `y` is the top. Edges come and go at `y + port`.
 * @typedef {{ column: number, width: number, height: number, port: number, x: number, y: number }} Box
 */
/** @typedef {{ from: Box, to: Box }} Edge */

const COLUMN_GAP = 64;
const ROW_GAP = 16;
const MARGIN = 16;

/**
 * Sets `x` and `y` of the boxes. No edge may go more than one column to the right.
 * @param {Box[]} boxes @param {Edge[]} edges
 * @returns {{ width: number, height: number, paths: string[] }} With a path for each edge.
 */
export function arrange(boxes, edges) {
  const columns = range(0, Math.max(...boxes.map((box) => box.column)) + 1).map(() => /** @type {Box[]} */ ([]));
  for (const box of boxes) columns[box.column].push(box);
  const routes = addSlots(columns, edges);
  settleHeights(columns, routes);

  const widths = columns.map((column) => Math.max(0, ...column.map((box) => box.width)));
  let right = edges.some(({ to }) => to.column === 0) ? MARGIN + COLUMN_GAP / 2 : MARGIN;
  const all = columns.flat();
  const top = Math.min(...all.map((box) => box.y));
  columns.forEach((column, index) => {
    for (const box of column) [box.x, box.y] = [right, box.y - top + MARGIN];
    right += widths[index] + COLUMN_GAP;
  });
  const height = Math.max(...all.map((box) => box.y + box.height)) + MARGIN;
  return { width: right - COLUMN_GAP + MARGIN, height, paths: routes.map((route) => pathOf(route, widths)) };
}

/** The boxes along each edge. One that goes back passes each column, that of its target included.
 * @param {Box[][]} columns @param {Edge[]} edges
 */
function addSlots(columns, edges) {
  /** @type {Map<Box, Box[]>} */
  const slotsByTarget = new Map();
  return edges.map(({ from, to }) => {
    const slots = slotsByTarget.get(to) ?? [];
    slotsByTarget.set(to, slots);
    while (to.column + slots.length < from.column) {
      const slot = { column: to.column + slots.length, width: 0, height: 0, port: 0, x: 0, y: 0 };
      slots.push(slot);
      columns[slot.column].push(slot);
    }
    return [from, ...slots.slice(0, Math.max(0, from.column - to.column)).reverse(), to];
  });
}

/** @param {Box[][]} columns @param {Box[][]} routes */
function settleHeights(columns, routes) {
  /** @type {Map<Box, Box[]>} */
  const neighbours = new Map();
  for (const route of routes) {
    for (const [index, box] of route.slice(1).entries()) {
      addTo(neighbours, box, route[index]);
      addTo(neighbours, route[index], box);
    }
  }
  for (const column of columns) pack(column, new Map(column.map((box) => [box, 0])));
  for (const sweep of range(0, 9)) {
    const isRightwards = sweep % 2 === 0;
    for (const column of isRightwards ? columns : [...columns].reverse()) {
      const wishes = new Map(
        column.map((box) => {
          const all = neighbours.get(box) ?? [];
          const settled = all.filter((other) => (isRightwards ? other.column < box.column : other.column > box.column));
          const guides = box.height === 0 ? all : settled.length > 0 ? settled : [box];
          return [box, guides.reduce((sum, other) => sum + other.y + other.port, 0) / guides.length];
        }),
      );
      pack(
        column.sort((a, b) => (wishes.get(a) ?? 0) - (wishes.get(b) ?? 0)),
        wishes,
      );
    }
  }
}

/**
 * Puts the ports of a column as near to their wishes as their order allows: boxes that would overlap are pooled.
 * @param {Box[]} column @param {Map<Box, number>} wishes
 */
function pack(column, wishes) {
  /** @type {{ boxes: Box[], height: number, top: number }[]} */
  const pools = [];
  for (const box of column) {
    let pool = { boxes: [box], height: box.height + ROW_GAP, top: (wishes.get(box) ?? 0) - box.port };
    for (let above; (above = pools.at(-1)) && above.top + above.height > pool.top; pools.pop()) {
      const boxes = [...above.boxes, ...pool.boxes];
      const top = (above.top * above.boxes.length + (pool.top - above.height) * pool.boxes.length) / boxes.length;
      pool = { boxes, height: above.height + pool.height, top };
    }
    pools.push(pool);
  }
  for (const pool of pools) {
    let y = pool.top;
    for (const box of pool.boxes) [box.y, y] = [y, y + box.height + ROW_GAP];
  }
}

/** @param {Box[]} route @param {number[]} widths By column. */
function pathOf([from, ...rest], widths) {
  const to = rest[rest.length - 1];
  const [endX, endY] = [to.x, to.y + to.port];
  if (to.column > from.column) {
    const [x, y] = [from.x + widths[from.column], from.y + from.port];
    return `M${from.x + from.width} ${y}H${x}C${x + COLUMN_GAP / 2} ${y} ${x + COLUMN_GAP / 3} ${endY} ${endX - 8} ${endY}h8`;
  }
  // Any other edge leaves by the lower left corner. It starts under the box, which is drawn over it.
  let [x, y] = [from.x, from.y + from.height - 10];
  let path = `M${from.x + from.width} ${y}H${x}`;
  for (const slot of rest.slice(0, -1)) {
    path += `C${x - COLUMN_GAP / 2} ${y} ${x - COLUMN_GAP / 2} ${slot.y} ${x - COLUMN_GAP} ${slot.y}H${slot.x}`;
    [x, y] = [slot.x, slot.y];
  }
  const bulge = Math.min(COLUMN_GAP * 0.75, 24 + Math.abs(endY - y) / 10);
  return `${path}C${x - bulge} ${y} ${x - bulge} ${endY} ${endX - 8} ${endY}h8`;
}
