// The five methods side by side.

import { addressOf, currentAddress } from "./address.js";
import { differences, mergedStates } from "./comparison.js";
import { card, classes, counted, html, listing, longListing, note, row } from "./dom.js";
import { data, methodTitle, nameOf } from "./grammar.js";
import { cellLink, conflictKind, ruleWords, stateLink, stateLinks, symbolLink } from "./links.js";
import { tables } from "./table.js";

/** @import { Table } from "./table.js" */
/** @import { View } from "./main.js" */

/** @type {Record<string, string>} */
const METHOD_IDEAS = {
  lr0: "Reduces on every token",
  slr: "Reduces on FOLLOW of the rule’s nonterminal",
  lalr: "The LR(0) states, with the lookaheads of LR(1)",
  ielr: "LALR(1), split where merging would change the parse",
  lr1: "A state for each core and each set of lookaheads",
};

/** @param {Table} table @returns {View} */
export function methodsView(table) {
  const rows = data.methods.map(([method, title]) => {
    const other = tables.get(method);
    if (!other) return row([title, html("span", { class: "faint" }, "not built"), "", "", METHOD_IDEAS[method]]);
    const counts = ["shift/reduce", "reduce/reduce"].map((kind) => {
      const count = other.conflicts.filter((conflict) => conflictKind(conflict) === kind).length;
      const href = addressOf(
        { conflict: other.conflicts.findIndex((conflict) => conflictKind(conflict) === kind) },
        other,
      );
      return count > 0 ? html("a", { class: "chip conflict", href }, count) : html("span", { class: "faint" }, "0");
    });
    const link = html("a", { href: addressOf({ view: "methods" }, other) }, title);
    return row([link, other.states.length, ...counts, METHOD_IDEAS[method]], {
      class: classes({ live: other === table }),
    });
  });
  const summary = card(
    html("span", { class: "large", id: "class" }, grammarClass()),
    hidesLoss() && note("But LALR(1) and the methods before it parse some input differently from LR(1), or refuse it."),
    listing(["Method", "States", "Shift/reduce", "Reduce/reduce", "How it works"], rows),
    tables.size < data.methods.length &&
      note(
        "A method is left out when its automaton would be large. Give ",
        html("code", {}, "parsergen tables"),
        " a ",
        html("code", {}, "--max-states"),
        " above 50000 to have it tried.",
      ),
  );
  return {
    element: html(
      "div",
      {},
      summary,
      html("div", { class: "columns even" }, html("div", {}, differencesCard(table)), html("div", {}, mergeCards())),
    ),
  };
}

/** IELR(1) splits a state only if merging changes a parse. */
function hidesLoss() {
  const [lalr, ielr] = [tables.get("lalr"), tables.get("ielr")];
  return !!lalr && !!ielr && lalr.conflicts.length === 0 && ielr.states.length > lalr.states.length;
}

function grammarClass() {
  const subject = data.reasons.length > 0 ? "With its precedence lines, the grammar" : "The grammar";
  const index = data.methods.findIndex(([method]) => tables.get(method)?.conflicts.length === 0);
  if (index < 0) {
    const strongest = [...tables.keys()].at(-1) ?? data.method;
    return `${subject} is not ${strongest === "ielr" ? "LR(1)" : methodTitle(strongest)}`;
  }
  const [[method, title], weaker] = [data.methods[index], data.methods[index - 1]];
  return `${subject} is ${method === "ielr" ? "LR(1)" : title}${weaker && tables.has(weaker[0]) ? `, but not ${weaker[1]}` : ""}`;
}

/** @param {Table} table */
function differencesCard(table) {
  const others = [...tables.values()].filter((other) => other !== table);
  // The most telling is the weakest method that mends this one's conflicts, or the strongest that has some.
  const telling =
    table.conflicts.length > 0
      ? others.find(({ conflicts }) => conflicts.length === 0)
      : others.findLast(({ conflicts }) => conflicts.length > 0);
  const usual = telling ?? others.at(-1);
  const other = others.find(({ method }) => method === currentAddress().get("against")) ?? usual;
  if (!other) return null;
  const choices = others.map(({ method }) => {
    const href = addressOf({ view: "methods", against: method }, table);
    return [
      " ",
      html("a", { class: "button", href, "aria-current": method === other.method && "true" }, methodTitle(method)),
    ];
  });
  const found = differences(table, other, data.startRules.length);
  // Conflicts tell more than the reductions that a weaker method has in the place of an error.
  /** @param {(typeof found)[0]} difference */
  const weight = ({ left, right, token }) => table.cell(left, token).length + other.cell(right, token).length;
  found.sort((a, b) => weight(b) - weight(a));
  const [own, theirs] = [methodTitle(table.method), methodTitle(other.method)];
  const cells = longListing(
    ["Token", `${own} state`, "Cell", `${theirs} state`, "Cell"],
    found,
    30,
    ({ left, right, token }) => {
      return row([
        symbolLink(table, token),
        stateLink(table, left),
        cellLink(table, left, token),
        stateLink(other, right),
        cellLink(other, right, token),
      ]);
    },
  );
  return card(
    "Cells that differ",
    html("p", {}, `${own} against`, choices),
    note(
      found.length > 0
        ? `${counted(found.length, "cell")}, in states that the same symbols lead to.`
        : "None: the two parse alike, step for step.",
    ),
    found.length > 0 && html("div", { id: "differences" }, cells),
  );
}

function mergeCards() {
  const lalr = tables.get("lalr");
  return ["lr1", "ielr"].map((method) => {
    const split = tables.get(method);
    const groups = lalr && split ? mergedStates(lalr, split) : [];
    if (!lalr || !split || (groups.length === 0 && method === "ielr")) return null;
    const title = methodTitle(method);
    const list = longListing([`${title} states`, "LALR(1)", "Core"], groups, 20, ({ into, states }) => {
      const core = lalr
        .kernel(into)
        .slice(0, 3)
        .map(({ rule, dot }) => html("div", {}, ruleWords(lalr, rule, dot)));
      return row([splitStates(split, states), stateLink(lalr, into), [...core, lalr.kernel(into).length > 3 && "…"]]);
    });
    return card(
      `${title} states that LALR(1) merges`,
      groups.length > 0 ? html("div", { id: `merged-${method}` }, list) : note("None: no two have the same core."),
    );
  });
}

/** In a small grammar each state shows what sets it apart: its kernel's lookaheads. @param {Table} split @param {number[]} states */
function splitStates(split, states) {
  if (data.terminals.length > 12 || states.length > 6) return stateLinks(split, states);
  return states.map((state) => {
    const sets = split.lookaheads(state).slice(0, Math.min(3, split.kernel(state).length));
    const texts = sets.map((set) => `[${set?.map(nameOf).join(" ")}]`);
    return html("div", {}, stateLink(split, state), " ", html("span", { class: "terminal" }, texts.join(" ")));
  });
}
