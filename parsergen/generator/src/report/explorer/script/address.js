// The part of the address after `#` says what is shown: `#state=5`, `#cell=5&on=id`, `#input=a+b&step=3&method=lr1`.

import { data, nameOf } from "./grammar.js";
import { tables } from "./table.js";

/** @import { Table } from "./table.js" */
/** @typedef {Record<string, string | number | null | undefined>} Place */

export const currentAddress = () => new URLSearchParams(location.hash.slice(1));

/** The table of the method that the address names, or the report's own. */
export function currentTable() {
  return /** @type {Table} */ (tables.get(currentAddress().get("method") ?? "") ?? tables.get(data.method));
}

/** A number in the address, if it is below `limit`. @param {string} key @param {number} limit */
export function addressedNumber(key, limit) {
  const text = currentAddress().get(key) ?? "";
  return /^\d+$/.test(text) && Number(text) < limit ? Number(text) : undefined;
}

/** @param {Place} place @param {Table} table */
export function addressOf(place, table) {
  const parameters = new URLSearchParams();
  for (const [key, value] of Object.entries(place)) {
    if (value !== undefined && value !== null) parameters.set(key, String(value));
  }
  if (table.method !== data.method) parameters.set("method", table.method);
  return `#${parameters}`;
}

/** @param {Table} table @param {number} state @param {number} symbol */
export const cellAddress = (table, state, symbol) => addressOf({ cell: state, on: nameOf(symbol) }, table);

/** Notes a small move, such as a step, in the address without adding to the history. @param {string} address */
export function noteAddress(address) {
  try {
    history.replaceState(null, "", address);
  } catch {
    // Some browsers refuse many changes in a short time. The next move notes the address again.
  }
}
