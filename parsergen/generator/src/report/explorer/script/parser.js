// The LR driver, on the plain table. It keeps every step, so that the page can go backwards.

import { END, data, terminals } from "./grammar.js";
import { numberIn } from "./table.js";

/** @import { Table } from "./table.js" */
/** @import { Token } from "./scanner.js" */
/**
 * The top of a stack. Steps share what is below, so a step costs the same however deep the stack is.
 * @typedef {{ state: number, tree: Tree | null, below: Frame | null, depth: number }} Frame
 */
/**
 * `action` is `s3`, `r2`, `acc` or `error`. `token` is `null` for text that is no token.
 * @typedef {{ stack: Frame, position: number, token: number | null, action: string, isEndless?: boolean }} Step
 */

/** Steps without a token read or the stack getting lower. Only a grammar with conflicts can go on so for ever. */
const MOST_IDLE_STEPS = 5000;

/** @param {Frame} below @param {number} state @param {Tree} tree @returns {Frame} */
const pushed = (below, state, tree) => ({ state, tree, below, depth: below.depth + 1 });

/** The steps up to `acc` or the first error. @param {Table} table @param {Token[]} tokens @param {number} start */
export function parse(table, tokens, start) {
  /** @type {Step[]} */
  const steps = [];
  /** @type {Frame} */
  let stack = { state: start, tree: null, below: null, depth: 0 };
  for (let position = 0, lowest = 0, idle = 0; ; idle += 1) {
    const token = position < tokens.length ? tokens[position].terminal : END;
    const isEndless = idle > MOST_IDLE_STEPS;
    const action = token === null || isEndless ? "error" : table.action(stack.state, token);
    steps.push({ stack, position, token, action, isEndless });
    if (token === null || action === "acc" || action === "error") return steps;

    if (action.startsWith("s")) {
      stack = pushed(stack, numberIn(action), {
        symbol: token,
        rule: null,
        children: [],
        text: tokens[position]?.text,
      });
      // A Yacc grammar can shift the end, which then still is the next token.
      if (token !== END) [position, lowest, idle] = [position + 1, stack.depth, 0];
    } else {
      stack = reduced(table, stack, numberIn(action));
      if (stack.depth < lowest) [lowest, idle] = [stack.depth, 0];
    }
  }
}

/** Exactly the tokens that a stack would go on to shift, or accept on. @param {Table} table @param {Frame} stack */
export function expectedTokens(table, stack) {
  return terminals.filter((token) => {
    for (let top = stack, count = 0; count < stack.depth + MOST_IDLE_STEPS; count += 1) {
      const action = table.action(top.state, token);
      if (!action.startsWith("r")) return action !== "error" && token !== data.errorTerminal;
      top = reduced(table, top, numberIn(action));
    }
    return false;
  });
}

/**
 * The `e1` that a refused token meets: in this state, or in one after finishing the phrases that are complete.
 * @param {Table} table @param {Frame} stack @param {number} token
 */
export function errorRuleFor(table, stack, token) {
  const LONGEST_CHAIN = 64;
  const met = [];
  for (let top = stack, count = 0; count < LONGEST_CHAIN; count += 1) {
    met.push(...table.cell(top.state, token).filter((entry) => entry.startsWith("e")));
    const rule = usualReduction(table, top.state);
    if (rule === undefined) break;
    top = reduced(table, top, rule);
  }
  return met.sort((a, b) => numberIn(a) - numberIn(b)).at(0);
}

/** The reduction with the most lookaheads, or the earliest of those. @param {Table} table @param {number} state */
function usualReduction(table, state) {
  const actions = terminals.map((token) => table.action(state, token)).filter((action) => action.startsWith("r"));
  const counts = [...new Set(actions)].map((one) => [numberIn(one), actions.filter((other) => other === one).length]);
  return counts.sort((a, b) => b[1] - a[1] || a[0] - b[0]).at(0)?.[0];
}

/** @param {Table} table @param {Frame} stack @param {number} rule */
function reduced(table, stack, rule) {
  const { lhs, rhs } = data.rules[rule];
  const [below, ...popped] = topFrames(stack, rhs.length + 1);
  const children = popped.map((frame) => /** @type {Tree} */ (frame.tree));
  return pushed(below, /** @type {number} */ (table.successor(below.state, lhs)), { symbol: lhs, rule, children });
}

/** Up to `count` frames from the top of a stack, the lowest first. @param {Frame} stack @param {number} count */
export function topFrames(stack, count) {
  const frames = [stack];
  for (let frame = stack.below; frame && frames.length < count; frame = frame.below) frames.push(frame);
  return frames.reverse();
}
