// One state: where it is in the automaton, how it is reached, its items and its row.

import { addressOf, addressedNumber, currentAddress } from "./address.js";
import { addTo, card, html, listing, longListing, note, row, some } from "./dom.js";
import { automatonFigure } from "./draw-automaton.js";
import { runThrough, shortestSentence, shortestStack, symbolsOn } from "./examples.js";
import { isTerminal, methodTitle, nameOf, symbolNamed } from "./grammar.js";
import { usedColumns } from "./grid.js";
import { chainListing, decisionListing, itemListing } from "./items.js";
import {
  buttonLink,
  conflictLink,
  entryLink,
  stateLink,
  stateLinks,
  symbolClass,
  symbolLink,
  symbolLinks,
} from "./links.js";
import { lookaheadChain } from "./lookahead.js";
import { tables } from "./table.js";

/** @import { Table } from "./table.js" */
/** @import { View } from "./main.js" */

/** @param {Table} table @returns {View} */
export function stateView(table) {
  const state = addressedNumber("state", table.states.length) ?? 0;
  const index = addressedNumber("item", table.items(state).length);
  const token = symbolNamed(currentAddress().get("why"));
  const isAsked = index !== undefined && table.lookaheads(state)[index]?.includes(token);
  const decisions = table.decisions(state).map((decision) => ({ ...decision, state }));
  const { title, figure } = automatonFigure(table, state);

  const details = html(
    "div",
    {},
    summaryCard(table, state),
    card(
      "Items",
      itemListing(table, state, { isLive: (_, other) => other === index, token }),
      !isAsked &&
        table.method !== "lr0" &&
        note("The kernel is marked at the left. Choose a lookahead to see why it is there."),
    ),
    isAsked &&
      html(
        "div",
        { id: "why" },
        card(
          ["Why ", symbolLink(table, token, false), " is there"],
          chainListing(table, lookaheadChain(table, state, table.items(state)[index], token), token),
        ),
      ),
    card("Row of the table", rowListing(table, state)),
    decisions.length > 0 && card("Decided by precedence", decisionListing(table, decisions)),
  );
  return {
    element: html(
      "div",
      { class: "columns details-first" },
      details,
      html("div", { class: "pinned" }, card(title, figure)),
    ),
    move: (offset) => {
      if (table.states[state + offset] !== undefined) location.hash = addressOf({ state: state + offset }, table);
    },
  };
}

/** @param {Table} table @param {number} state */
function summaryCard(table, state) {
  const stack = shortestStack(table, state);
  const way = stack.flatMap((each) => {
    const symbol = table.accessingSymbol(each);
    return symbol === undefined
      ? [stateLink(table, each)]
      : [" ", symbolLink(table, symbol, false), " ", stateLink(table, each)];
  });
  const run = buttonLink(table, runThrough(table, stack), "Step through it");
  const detour = note("Precedence or a conflict turns the parser another way on this input.");
  const facts = [
    row([
      "Shortest input",
      [
        html("span", { id: "shortest" }, symbolLinks(table, shortestSentence(symbolsOn(table, stack)))),
        " ",
        run ?? detour,
      ],
    ]),
    row(["Stack", way]),
  ];
  if (table.predecessors(state).length > 0)
    facts.push(row(["Entered from", some(table.predecessors(state), 10, (each) => stateLink(table, each))]));
  for (const other of tables.values()) {
    // The methods that do not split states number them alike.
    const isTelling =
      other.method === "lr1" || other.method === "ielr"
        ? other.statesWithCore(table.core(state)).length > 1
        : other.method === "lalr" && other.states.length !== table.states.length;
    if (isTelling)
      facts.push(
        row([`Same core in ${methodTitle(other.method)}`, stateLinks(other, other.statesWithCore(table.core(state)))]),
      );
  }
  const conflicts = table.conflictsIn(state);
  if (conflicts.length > 0) facts.push(row(["Conflicts", some(conflicts, 4, (index) => conflictLink(table, index))]));

  /** @param {number} offset @param {string} text */
  const neighbour = (offset, text) =>
    table.states[state + offset] !== undefined && buttonLink(table, { state: state + offset }, text);
  const tools = html("span", { class: "aside" }, neighbour(-1, `← ${state - 1}`), " ", neighbour(1, `${state + 1} →`));
  return card(
    [html("span", { class: "large" }, `State ${state}`), tools],
    html("div", { class: "facts" }, listing([], facts)),
  );
}

/** Each entry, with the symbols whose cells have it. @param {Table} table @param {number} state */
function rowListing(table, state) {
  /** @type {Map<string, number[]>} */
  const byEntry = new Map();
  for (const symbol of usedColumns(table, [state]))
    for (const entry of table.cell(state, symbol)) addTo(byEntry, entry, symbol);
  /** @param {number} symbol */
  const cell = (symbol) =>
    html(
      "a",
      { class: symbolClass(symbol), href: addressOf({ cell: state, on: nameOf(symbol) }, table) },
      nameOf(symbol),
    );
  const entries = [...byEntry].sort(([a], [b]) => Number(b.startsWith("r")) - Number(a.startsWith("r")));
  return longListing([], entries, 16, ([entry, on]) => {
    return row([
      [isTerminal(on[0]) ? "" : "goto ", entryLink(table, entry)],
      [html("span", { class: "faint" }, "on "), ...some(on, 16, cell)],
    ]);
  });
}
