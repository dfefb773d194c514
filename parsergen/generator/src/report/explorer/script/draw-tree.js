// Draws trees side by side, with their leaves on one line, so that the line reads as the input.

import { addressOf } from "./address.js";
import { classes, shortened, svg } from "./dom.js";
import { CHARACTER_WIDTH, textWidth } from "./draw-automaton.js";
import { nameOf, ruleText } from "./grammar.js";
import { symbolClass } from "./links.js";

/** @import { Table } from "./table.js" */
/**
 * A node as it is drawn. The dot of a conflict and the ε of an empty rule have no tree. `level` counts from the leaves.
 * @typedef {{ tree: Tree | null, label: string, width: number, level: number, x: number, children: Shape[] }} Shape
 */

const MOST_NODES_DRAWN = 500;
const DEEPEST_DRAWN = 110;
const LEVEL_HEIGHT = 38;

/** How deep the trees can be drawn within the limit on nodes. @param {Tree[]} trees */
function depthInReach(trees) {
  let [depth, count] = [0, trees.length];
  for (let level = trees; depth < DEEPEST_DRAWN; depth += 1) {
    level = level.flatMap((tree) => tree.children);
    count += level.length;
    if (count > MOST_NODES_DRAWN) break;
  }
  return depth;
}

/** @param {Tree | null} tree @param {string} label @param {Shape[]} children @returns {Shape} */
function shape(tree, label, children) {
  const below = children.reduce((sum, child) => sum + child.width, 0);
  const width = Math.max(textWidth(label) * CHARACTER_WIDTH + (tree ? 22 : 8), below);
  return { tree, label, width, level: Math.max(-1, ...children.map((child) => child.level)) + 1, x: 0, children };
}

/** @param {Tree} tree @param {number} depth @returns {Shape} */
function measure(tree, depth) {
  const label = shortened(tree.text?.trim() || nameOf(tree.symbol), 22);
  if (depth === 0 && tree.children.length > 0) return shape(tree, `${label} …`, []);
  const children = tree.children.map((child) => measure(child, depth - 1));
  if (tree.rule !== null && children.length === 0) children.push(shape(null, "ε", []));
  if (typeof tree.dot === "number")
    children.splice(tree.dot || Number(tree.children.length === 0), 0, shape(null, "•", []));
  return shape(tree, label, children);
}

/** Centres each node over its children, within its own width. @param {Shape[]} shapes @param {number} left */
function place(shapes, left) {
  for (const each of shapes) {
    place(each.children, left + (each.width - each.children.reduce((sum, child) => sum + child.width, 0)) / 2);
    const [joinedChildren, half] = [each.children.filter(isJoined), (textWidth(each.label) * CHARACTER_WIDTH + 8) / 2];
    const middle =
      joinedChildren.length > 0
        ? (joinedChildren[0].x + joinedChildren[joinedChildren.length - 1].x) / 2
        : left + each.width / 2;
    each.x = Math.min(Math.max(middle, left + half), left + each.width - half);
    left += each.width;
  }
}

/** Whether it has a line to its parent, which the dot has not. @param {Shape} each */
const isJoined = (each) => each.tree !== null || each.label === "ε";

/**
 * @param {Table} table
 * @param {Tree[]} trees
 * @param {string} description
 * @param {number} [handle] How many of the last trees are about to be reduced.
 */
export function treeFigure(table, trees, description, handle = 0) {
  const depth = depthInReach(trees);
  const shapes = trees.map((tree) => measure(tree, depth));
  place(shapes, 4);
  const width = shapes.reduce((sum, each) => sum + each.width, 8);
  const height = Math.max(0, ...shapes.map((each) => each.level)) * LEVEL_HEIGHT + 32;
  /** @param {Shape} each */
  const y = (each) => height - 16 - each.level * LEVEL_HEIGHT;
  const [branches, nodes] = [svg("g"), svg("g")];

  /** @param {Shape} each @param {boolean} isHandle */
  const draw = (each, isHandle) => {
    const { tree, label, x } = each;
    for (const child of each.children) {
      const [top, bend] = [y(each) + 10, y(each) + LEVEL_HEIGHT - 10];
      const d = `M${x} ${top}C${x} ${top + 12} ${child.x} ${bend - 12} ${child.x} ${bend}V${y(child) - 10}`;
      if (isJoined(child)) branches.append(svg("path", { class: "branch", d }));
      draw(child, false);
    }
    const text = svg("text", { class: tree ? null : isJoined(each) ? "faint" : "dot", x, y: y(each) + 4 }, label);
    if (!tree) return nodes.append(text);
    const half = (textWidth(label) * CHARACTER_WIDTH + 14) / 2;
    const href = addressOf(tree.rule === null ? { symbol: nameOf(tree.symbol) } : { rule: tree.rule }, table);
    const kind = classes({
      [symbolClass(tree.symbol)]: true,
      marked: isHandle || typeof tree.dot === "number",
      current: each === shapes.at(-1),
    });
    nodes.append(
      svg(
        "a",
        { class: kind, href, tabindex: -1 },
        svg("title", {}, tree.rule === null ? nameOf(tree.symbol) : ruleText(tree.rule)),
        svg("rect", { x: x - half, y: y(each) - 10, width: 2 * half, height: 20, rx: 6 }),
        text,
      ),
    );
  };
  shapes.forEach((each, index) => draw(each, index >= shapes.length - handle));
  const style = `width: clamp(${0.75 * width}px, 100%, ${1.1 * width}px)`;
  return svg(
    "svg",
    { class: "tree", viewBox: `0 0 ${width} ${height}`, style, "aria-label": description },
    branches,
    nodes,
  );
}
