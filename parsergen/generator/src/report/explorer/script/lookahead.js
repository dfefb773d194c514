// Why an item has a lookahead: a search backwards, against the flow of lookaheads, to the item that made it.

import { END, data, firstOf, isNullable, isStartRule, isTerminal, leadingSymbols, nextOf } from "./grammar.js";
import { restOf, rulesOf } from "./grammar.js";
import { addTo } from "./dom.js";

/** @import { Item } from "./grammar.js" */
/** @import { Table } from "./table.js" */
/**
 * An item in the chain. The first is the `start` item or the `source`, which has the token after a nonterminal. Each
 * other got the token from the one before, by `closure` or by `goto`. A chain through FOLLOW sets has no states.
 * @typedef {{ state: number | null, item: Item, how: "start" | "source" | "closure" | "goto" }} Link
 */
/** @typedef {{ state: number | null, item: Item, next: Visit | null }} Visit */

/** @param {Item} item @param {number} token Whether it can come right after the nonterminal after the dot. */
function makes(item, token) {
  return leadingSymbols(restOf(item).slice(1)).some((symbol) => firstOf(symbol).includes(token));
}

/** @param {Item} item Whether the nonterminal after the dot can be the last thing in it. */
const passesOn = (item) => restOf(item).slice(1).every(isNullable);

/** @param {Visit} first @param {"start" | "source"} how @returns {Link[]} */
function chainFrom(first, how) {
  /** @type {Link[]} */
  const chain = [{ state: first.state, item: first.item, how }];
  for (let visit = first.next; visit; visit = visit.next) {
    const isGoto = visit.state !== null && visit.item.dot > 0;
    chain.push({ state: visit.state, item: visit.item, how: isGoto ? "goto" : "closure" });
  }
  return chain;
}

/**
 * A shortest chain of items that carries a token to an item. There is none if it came through a state that precedence
 * made unreachable.
 * @param {Table} table @param {number} state @param {Item} item @param {number} token
 */
export function lookaheadChain(table, state, item, token) {
  if (table.method === "slr") return followChain(item, token);
  /** Lookaheads also flow along the shifts that precedence took away. @type {Map<number, number[]>} */
  const lostShifts = new Map();
  for (const from of table.states) for (const { shift } of table.decisions(from)) addTo(lostShifts, shift, from);

  /** @type {(Visit & { state: number })[]} */
  const pending = [{ state, item, next: null }];
  const seen = new Set();
  for (const visit of pending) {
    const { rule, dot } = visit.item;
    const lhs = data.rules[rule].lhs;
    const key = dot > 0 ? `${visit.state} ${rule} ${dot}` : `${visit.state} ${lhs}`;
    if (seen.has(key)) continue;
    seen.add(key);
    if (dot > 0) {
      for (const from of [...table.predecessors(visit.state), ...(lostShifts.get(visit.state) ?? [])]) {
        pending.push({ state: from, item: { rule, dot: dot - 1 }, next: visit });
      }
    } else if (isStartRule(rule)) {
      if (token === END) return chainFrom(visit, "start");
    } else {
      for (const parent of table.items(visit.state).filter((other) => nextOf(other) === lhs)) {
        const before = { state: visit.state, item: parent, next: visit };
        if (makes(parent, token)) return chainFrom(before, "source");
        if (passesOn(parent)) pending.push(before);
      }
    }
  }
  return undefined;
}

/** The same for FOLLOW of an item's nonterminal, which heeds no state. @param {Item} item @param {number} token */
export function followChain(item, token) {
  const uses = new Map();
  data.rules.forEach(({ rhs }, rule) => rhs.forEach((symbol, dot) => addTo(uses, symbol, { rule, dot })));
  /** @type {Visit[]} */
  const pending = [{ state: null, item, next: null }];
  for (const visit of pending) {
    if (isStartRule(visit.item.rule) && token === END) return chainFrom(visit, "start");
    const lhs = data.rules[visit.item.rule].lhs;
    for (const parent of uses.get(lhs) ?? []) {
      const before = { state: null, item: parent, next: visit };
      if (makes(parent, token)) return chainFrom(before, "source");
      if (passesOn(parent)) pending.push(before);
    }
    uses.delete(lhs);
  }
  return undefined;
}

/**
 * The fewest rules by which a sequence of symbols starts with a token.
 * @param {number[]} sequence @param {number} token
 */
export function firstChain(sequence, token) {
  const pending = leadingSymbols(sequence).map((symbol) => ({ symbol, rules: /** @type {number[]} */ ([]) }));
  const seen = new Set();
  for (const { symbol, rules } of pending) {
    if (symbol === token) return rules;
    if (isTerminal(symbol) || seen.has(symbol) || !firstOf(symbol).includes(token)) continue;
    seen.add(symbol);
    for (const rule of rulesOf(symbol)) {
      for (const next of leadingSymbols(data.rules[rule].rhs)) pending.push({ symbol: next, rules: [...rules, rule] });
    }
  }
  return [];
}
