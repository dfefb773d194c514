// The ACTION and GOTO table, as textbooks print it.

import { cellAddress } from "./address.js";
import { addTo, classes, html, longListing, row, some } from "./dom.js";
import { isTerminal, nameOf, nonterminals, terminals } from "./grammar.js";
import { entryClass, entryLink, stateLink, symbolClass, symbolLink } from "./links.js";

/** @import { Table } from "./table.js" */

export const allColumns = [...terminals, ...nonterminals];

/** The columns that have something in some rows, and one more. @param {Table} table @param {number[]} states @param {number | null} [kept] */
export function usedColumns(table, states, kept) {
  const used = new Set(states.flatMap((state) => [...table.row(state).keys()]));
  return allColumns.filter((symbol) => used.has(symbol) || symbol === kept);
}

/** A click on a cell goes to its address. @param {Table} table @param {number[]} states @param {number[]} columns */
export function actionGrid(table, states, columns) {
  const actions = columns.filter(isTerminal).length;
  /** @param {string} title @param {number} span */
  const group = (title, span) =>
    span > 0 && html("th", { class: "edge", colspan: span, scope: "colgroup" }, html("span", {}, title));
  /** @param {number} index */
  const isEdge = (index) => index === 0 || index === actions;
  const head = html(
    "thead",
    {},
    html("tr", { class: "groups" }, html("td"), group("ACTION", actions), group("GOTO", columns.length - actions)),
    html(
      "tr",
      {},
      html("td"),
      columns.map((symbol, index) =>
        html("th", { class: classes({ edge: isEdge(index) }), scope: "col" }, symbolLink(table, symbol, false)),
      ),
    ),
  );

  const rows = states.map((state) => {
    const link = stateLink(table, state);
    link.tabIndex = -1;
    const line = html("tr", { "data-state": state }, html("th", { scope: "row" }, link));
    const [cells, decided] = [table.row(state), new Set(table.decisions(state).map(({ token }) => token))];
    // There may be tens of thousands, so these are made by hand.
    columns.forEach((symbol, index) => {
      const [cell, entries] = [document.createElement("td"), cells.get(symbol)];
      if (entries)
        [cell.textContent, cell.className] = [
          entries.join("/"),
          entries.length > 1 ? "conflict" : entryClass(entries[0]),
        ];
      if (decided.has(symbol)) cell.classList.add("decided");
      if (isEdge(index)) cell.classList.add("edge");
      line.append(cell);
    });
    return line;
  });

  /** @param {MouseEvent} event */
  const click = ({ target }) => {
    if (!(target instanceof HTMLTableCellElement) || target.tagName !== "TD" || !target.parentElement?.dataset.state)
      return;
    location.hash = cellAddress(table, Number(target.parentElement.dataset.state), columns[target.cellIndex - 1]);
  };
  const element = html(
    "table",
    { class: "grid", "aria-label": "ACTION and GOTO", click },
    head,
    html("tbody", {}, rows),
  );

  /** @param {number} state @param {number} symbol */
  const cellAt = (state, symbol) =>
    columns.includes(symbol) ? rows[states.indexOf(state)]?.cells[columns.indexOf(symbol) + 1] : undefined;
  /** Marks a cell as the current one, with its row and its column's title. @param {number} state @param {number | null} symbol */
  const mark = (state, symbol) => {
    for (const old of element.querySelectorAll(".current, .crossed")) old.classList.remove("current", "crossed");
    rows[states.indexOf(state)]?.classList.add("crossed");
    const cell = symbol === null ? undefined : cellAt(state, symbol);
    cell?.classList.add("current");
    if (cell) head.rows[1].cells[cell.cellIndex].classList.add("crossed");
  };
  return { element, cellAt, mark };
}

/** Each entry, with the symbols whose cells have it. @param {Table} table @param {number} state */
export function rowListing(table, state) {
  /** @type {Map<string, number[]>} */
  const byEntry = new Map();
  for (const symbol of usedColumns(table, [state]))
    for (const entry of table.cell(state, symbol)) addTo(byEntry, entry, symbol);
  /** @param {number} symbol */
  const cell = (symbol) =>
    html("a", { class: symbolClass(symbol), href: cellAddress(table, state, symbol) }, nameOf(symbol));
  const entries = [...byEntry].sort(([a], [b]) => Number(b.startsWith("r")) - Number(a.startsWith("r")));
  return longListing([], entries, 16, ([entry, on]) => {
    return row([
      [isTerminal(on[0]) ? "" : "goto ", entryLink(table, entry)],
      [html("span", { class: "faint" }, "on "), ...some(on, 16, cell)],
    ]);
  });
}
