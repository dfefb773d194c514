// The ACTION and GOTO table, as textbooks print it.

import { cellAddress } from "./address.js";
import { classes, html } from "./dom.js";
import { isTerminal, nonterminals, terminals } from "./grammar.js";
import { entryClass, stateLink, symbolLink } from "./links.js";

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

  /** Marks a cell as the current one, with its row and its column's title. @param {number} state @param {number | null} symbol */
  const mark = (state, symbol) => {
    for (const old of element.querySelectorAll(".current, .crossed")) old.classList.remove("current", "crossed");
    const [line, column] = [rows[states.indexOf(state)], symbol === null ? -1 : columns.indexOf(symbol)];
    line?.classList.add("crossed");
    if (column < 0) return;
    line?.cells[column + 1].classList.add("current");
    head.rows[1].cells[column + 1].classList.add("crossed");
  };
  return { element, mark };
}
