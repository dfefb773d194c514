// The items of a state, and the explanation of a lookahead.

import { addressOf, cellAddress } from "./address.js";
import { classes, html, joined, longListing, note, row, some } from "./dom.js";
import { data, isStartRule, isTerminal, nameOf, nextOf, restOf, END } from "./grammar.js";
import { cellLink, ruleLink, ruleWords, stateLink, symbolLink } from "./links.js";
import { firstChain } from "./lookahead.js";
import { numberIn } from "./table.js";

/** @import { Table, Decision } from "./table.js" */
/** @import { Item } from "./grammar.js" */
/** @import { Link } from "./lookahead.js" */

const FIRST_ITEMS_SHOWN = 24;

/** Whether an item is a reason for an entry of a cell.
 * @param {Item} item @param {number} symbol @param {string} entry
 */
export function callsFor(item, symbol, entry) {
  const next = nextOf(item);
  if (entry === "acc") return next === undefined && isStartRule(item.rule);
  if (entry.startsWith("r")) return next === undefined && item.rule === numberIn(entry);
  return (
    !entry.startsWith("e") && (next === symbol || (isTerminal(symbol) && next === data.terminals[symbol].fallback))
  );
}

/** @param {Table} table @param {number} state @param {Item} item */
function itemAction(table, state, item) {
  const next = nextOf(item) ?? (isStartRule(item.rule) ? END : undefined);
  if (next === undefined) return ruleLink(table, item.rule);
  const hasLost = table.decisions(state).some(({ token, choice }) => token === next && choice !== "shift");
  if (!hasLost) return cellLink(table, state, next);
  const href = cellAddress(table, state, next);
  return html("a", { class: "faint", href, title: "Precedence took this shift away" }, "no shift");
}

/**
 * Each lookahead is a link to why it is there.
 * @param {Table} table
 * @param {number} state
 * @param {{ isLive?: (item: Item, index: number) => boolean, token?: number | null, explanation?: Node | false }} marks
 *   The explanation goes under the live item.
 */
export function itemListing(table, state, { isLive = () => false, token, explanation }) {
  const [items, lookaheads, kernel] = [table.items(state), table.lookaheads(state), table.kernel(state).length];
  const hasLookaheads = lookaheads.some(Boolean);
  // A live item comes before the button for more.
  const order = [...items.keys()];
  const isEarly = order.map((index) => index < FIRST_ITEMS_SHOWN || isLive(items[index], index));
  order.sort((a, b) => Number(isEarly[b]) - Number(isEarly[a]));

  const titles = ["Item", "Action", ...(hasLookaheads ? [table.method === "slr" ? "FOLLOW" : "Lookaheads"] : [])];
  const element = longListing(titles, order, isEarly.filter(Boolean).length, (index) => {
    const [item, live] = [items[index], isLive(items[index], index)];
    /** @param {number} lookahead */
    const why = (lookahead) => {
      const href = addressOf({ state, item: index, why: nameOf(lookahead) }, table);
      const kind = classes({ lookahead: true, chosen: live && lookahead === token });
      return html("a", { class: kind, href, title: "Why is it here?" }, nameOf(lookahead));
    };
    let set = lookaheads[index] ?? [];
    if (live && typeof token === "number" && set.indexOf(token) >= 5)
      set = [token, ...set.filter((other) => other !== token)];
    const isRepeat = !live && set.length > 7 && set.join() === lookaheads[order[order.indexOf(index) - 1]]?.join();
    const shown = isRepeat ? some(set, 0, why, "as above") : some(set, 5, why);
    const cells = [
      ruleWords(table, item.rule, item.dot),
      itemAction(table, state, item),
      ...(hasLookaheads ? [shown] : []),
    ];
    return row(cells, { class: classes({ kernel: index < kernel, closure: index >= kernel, live, current: live }) });
  });
  if (explanation) element.querySelector(".live")?.after(html("tr", {}, html("td", { colspan: 3 }, explanation)));
  return element;
}

/** @param {Table} table @param {Link} link @param {number} token */
function linkInWords(table, { state, item, how }, token) {
  const { lhs, rhs } = data.rules[item.rule];
  const [name, owner] = [symbolLink(table, token, false), symbolLink(table, lhs, false)];
  if (how === "start") return ["The input ends after the start symbol, so ", name, " starts here."];
  if (how === "goto")
    return ["The dot moves over ", symbolLink(table, rhs[item.dot - 1], false), ", and the item keeps it."];
  if (how === "closure") {
    const next = nextOf(item);
    if (state !== null) return ["The closure hands it to the rules of ", owner, "."];
    if (next === undefined) return ["So it is in FOLLOW of ", owner, "."];
    return [symbolLink(table, next, false), " can end ", owner, ", so what follows the one follows the other."];
  }
  const [next, ...after] = restOf(item);
  const rules = firstChain(after, token).map((rule) => ruleWords(table, rule));
  return [
    name,
    " can come right after ",
    symbolLink(table, next, false),
    " here",
    rules.length > 0 && ", by ",
    ...joined(rules, ", "),
    ".",
  ];
}

/** @param {Table} table @param {Link[] | undefined} chain @param {number} token */
export function chainListing(table, chain, token) {
  if (!chain) return note("It came through a state that precedence has made unreachable.");
  return html(
    "ol",
    { class: "chain" },
    chain.map((link) =>
      html(
        "li",
        {},
        html(
          "div",
          {},
          link.state !== null && [stateLink(table, link.state), " "],
          ruleWords(table, link.item.rule, link.item.dot),
        ),
        html("div", { class: "note" }, linkInWords(table, link, token)),
      ),
    ),
  );
}

/** @param {Table} table @param {(Decision & { state: number })[]} decisions */
export function decisionListing(table, decisions) {
  return longListing(
    ["State", "Token", "Against", "Cell", "Reason"],
    decisions,
    12,
    ({ state, token, rule, choice, reason }) =>
      row([
        stateLink(table, state),
        symbolLink(table, token),
        ruleLink(table, rule),
        cellLink(table, state, token),
        `${choice}: ${reason}`,
      ]),
  );
}
