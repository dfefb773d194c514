// The search field: symbols, rules, and states by their number or their kernel items.

import { addressOf, currentTable } from "./address.js";
import { byId, html, range, replaceContent, shortened } from "./dom.js";
import { data, isTerminal, nameOf, ruleText } from "./grammar.js";
import { allColumns } from "./grid.js";

/** @import { Table } from "./table.js" */
/** @import { Place } from "./address.js" */
/** @typedef {{ kind: string, text: string, place: Place }} Result */

const MOST_RESULTS_OF_A_KIND = 10;

/** The first few values that fit. @template T @param {T[]} values @param {(value: T) => Result | false} result */
function firstResults(values, result) {
  const results = [];
  for (const value of values) {
    const found = result(value);
    if (found && results.push(found) === MOST_RESULTS_OF_A_KIND) break;
  }
  return results;
}

/** `5`, `s5` and `state 5` are a state, and `r5` a rule. `->` is the arrow, and a lone `.` may be the dot.
 * @param {Table} table @param {string} query @returns {Result[]}
 */
function search(table, query) {
  const wanted = query
    .trim()
    .toLowerCase()
    .replace(/\s*(->|→)\s*/, " → ")
    .replace(/\s+/g, " ")
    .trim();
  const dotted = wanted.replace(/(^| )\.( |$)/, "$1•$2");
  /** Literals match with their quotes and without. @param {string} text */
  const matches = (text) =>
    [text, text.replace(/["']/g, "")].some((each) =>
      [wanted, dotted].some((part) => each.toLowerCase().includes(part)),
    );
  /** @param {number} state @param {{ rule: number, dot: number }} item @returns {Result} */
  const stateResult = (state, { rule, dot }) => ({
    kind: `state ${state}`,
    text: ruleText(rule, dot),
    place: { state },
  });
  /** @param {number} rule @returns {Result} */
  const ruleResult = (rule) => ({ kind: `rule ${rule}`, text: ruleText(rule), place: { rule } });

  const [, prefix, digits] = /^(s|i|state|r|rule|) ?(\d+)$/.exec(wanted) ?? [];
  const number = Number(digits);
  const numbered = [];
  if (number < table.states.length && !prefix.startsWith("r"))
    numbered.push(stateResult(number, table.kernel(number)[0]));
  if (number < data.rules.length && !/^[si]/.test(prefix)) numbered.push(ruleResult(number));

  const named = allColumns
    .filter((symbol) => matches(nameOf(symbol)))
    .sort((a, b) => {
      return (
        Number(nameOf(b) === query.trim()) - Number(nameOf(a) === query.trim()) || nameOf(a).length - nameOf(b).length
      );
    });
  return [
    ...numbered,
    ...firstResults(named, (symbol) => ({
      kind: isTerminal(symbol) ? "terminal" : "nonterminal",
      text: nameOf(symbol),
      place: { symbol: nameOf(symbol) },
    })),
    ...firstResults(range(0, data.rules.length), (rule) => matches(ruleText(rule)) && ruleResult(rule)),
    ...firstResults(table.states, (state) => {
      const item = table.kernel(state).find(({ rule, dot }) => matches(ruleText(rule, dot)));
      return item !== undefined && stateResult(state, item);
    }),
  ];
}

export function startSearch() {
  const [field, list] = [/** @type {HTMLInputElement} */ (byId("search")), byId("results")];
  let chosen = 0;
  /** @param {boolean} isOpen */
  const open = (isOpen) => {
    list.hidden = !isOpen;
    field.setAttribute("aria-expanded", String(isOpen));
  };
  /** @param {number} index */
  const choose = (index) => {
    const options = list.querySelectorAll("a");
    chosen = (index + options.length) % (options.length || 1);
    options.forEach((option, each) => option.setAttribute("aria-selected", String(each === chosen)));
    options[chosen]?.scrollIntoView({ block: "nearest" });
    field.setAttribute("aria-activedescendant", options[chosen]?.id ?? "");
  };
  const update = () => {
    const table = currentTable();
    const options = (field.value.trim() ? search(table, field.value) : []).map(({ kind, text, place }, index) => {
      const attributes = { id: `result-${index}`, role: "option", tabindex: -1, href: addressOf(place, table) };
      return html(
        "a",
        attributes,
        html("span", { class: "faint" }, kind),
        html("span", { class: "code" }, shortened(text, 120)),
      );
    });
    replaceContent(list, options.length > 0 ? options : html("p", { class: "note" }, "Nothing has that in it."));
    open(field.value.trim() !== "");
    choose(0);
  };
  field.addEventListener("input", update);
  field.addEventListener("focus", () => {
    field.select();
    update();
  });
  field.addEventListener("blur", () => open(false));
  field.addEventListener("keydown", (event) => {
    if (event.key === "ArrowDown" || event.key === "ArrowUp") choose(chosen + (event.key === "ArrowDown" ? 1 : -1));
    else if (event.key === "Enter") list.querySelectorAll("a")[chosen]?.click();
    else return;
    event.preventDefault();
  });
  // The field keeps the focus, and so the list stays open, until the click has arrived.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  list.addEventListener("click", () => byId("view").focus({ preventScroll: true }));
}
