// How the tables of two methods differ.

import { isTerminal } from "./grammar.js";
import { numberIn } from "./table.js";

/** @import { Table } from "./table.js" */
/** @typedef {{ left: number, right: number, token: number }} Difference */

/** A cell with the cores of its states in their place, so that it does not depend on the numbering.
 * @param {Table} table @param {number} state @param {number} token
 */
function meaning(table, state, token) {
  const entries = table.cell(state, token).filter((entry) => !entry.startsWith("e"));
  return entries.map((entry) => (entry.startsWith("s") ? `s${table.core(numberIn(entry))}` : entry)).join();
}

/**
 * The ACTION cells that differ between states which the same symbols lead to. Gotos never do.
 * @param {Table} left @param {Table} right @param {number} starts
 */
export function differences(left, right, starts) {
  const pairs = new Map(left.states.slice(0, starts).map((state) => [`${state} ${state}`, [state, state]]));
  /** @type {Difference[]} */
  const found = [];
  for (const [one, other] of pairs.values()) {
    for (const token of new Set([...left.row(one).keys(), ...right.row(other).keys()])) {
      if (isTerminal(token) && meaning(left, one, token) !== meaning(right, other, token)) {
        found.push({ left: one, right: other, token });
      }
    }
    const targets = new Map(right.transitions(other).map(([symbol, target]) => [symbol, target]));
    for (const [symbol, target] of left.transitions(one)) {
      const counterpart = targets.get(symbol);
      if (counterpart !== undefined) pairs.set(`${target} ${counterpart}`, [target, counterpart]);
    }
  }
  return found.sort((a, b) => a.left - b.left || a.right - b.right || (a.token || Infinity) - (b.token || Infinity));
}

/** Each state of `merged` that stands for several of `split`. @param {Table} merged @param {Table} split */
export function mergedStates(merged, split) {
  const groups = merged.states.map((into) => ({ into, states: split.statesWithCore(merged.core(into)) }));
  return groups.filter(({ states }) => states.length > 1);
}
