// An input, and the parser's steps on it: the stack, the live cell, the state and the growing tree.

import { addressOf, addressedNumber, currentAddress, noteAddress } from "./address.js";
import {
  card,
  classes,
  html,
  listing,
  note,
  range,
  replaceContent,
  revealCurrent,
  row,
  shortened,
  some,
} from "./dom.js";
import { treeFigure } from "./draw-tree.js";
import { sampleInputs } from "./examples.js";
import { END, data, nameOf, ruleText } from "./grammar.js";
import { actionGrid, allColumns, usedColumns } from "./grid.js";
import { callsFor, itemListing } from "./items.js";
import { buttonLink, cellLink, conflictLink, entryClass, stateLink, symbolLink } from "./links.js";
import { parse, topFrames } from "./parser.js";
import { scanNames, scanSource } from "./scanner.js";
import { numberIn } from "./table.js";
import { entryInWords, tokensTaken } from "./view-table.js";

/** @import { Table } from "./table.js" */
/** @import { View } from "./main.js" */
/** @import { Step } from "./parser.js" */
/** @import { Token } from "./scanner.js" */

const MOST_FRAMES_SHOWN = 40;
const MOST_TOKENS_SHOWN = 40;
const MOST_STEPS_LISTED = 200;

/** @param {Table} table @returns {View} */
export function parseView(table) {
  const samples = sampleInputs(table);
  const address = currentAddress();
  const asked = address.has("input") ? Object.fromEntries(address) : (samples[0] ?? {});
  const field = html(
    "textarea",
    { id: "input", rows: 1, spellcheck: "false", autocapitalize: "off", "aria-label": "Input" },
    String(asked.input ?? ""),
  );
  const names = html("input", { id: "names", type: "checkbox", checked: asked.as === "names" });
  const starts = html(
    "select",
    { id: "start", "aria-label": "Start symbol" },
    data.startRules.map((rule, state) => {
      return html("option", { value: state, selected: state === Number(asked.start) }, nameOf(data.rules[rule].rhs[0]));
    }),
  );
  const slider = html("input", { id: "slider", type: "range", min: 0, "aria-label": "Step" });
  const [counter, now, panes] = [
    html("span", { id: "counter" }),
    html("div", { id: "now", "aria-live": "polite" }),
    html("div", { class: "columns even" }),
  ];
  let [tokens, steps, index] = [/** @type {Token[]} */ ([]), /** @type {Step[]} */ ([]), 0];

  /** @param {number} wanted */
  const goTo = (wanted) => {
    index = Math.max(0, Math.min(steps.length - 1, wanted));
    [slider.max, slider.value, counter.textContent] = [
      `${steps.length - 1}`,
      `${index}`,
      `Step ${index + 1} of ${steps.length}`,
    ];
    replaceContent(now, configuration(table, tokens, steps[index]), stepInWords(table, tokens, steps[index]));
    replaceContent(
      panes,
      html("div", {}, treeCard(table, steps[index]), card("Trace", traceListing(tokens, steps, index, goTo))),
      html("div", {}, liveCards(table, steps[index])),
    );
    revealCurrent(element);
    noteAddress(
      addressOf(
        { input: field.value, as: names.checked ? "names" : null, start: Number(starts.value) || null, step: index },
        table,
      ),
    );
  };
  /** @param {number} step */
  const run = (step) => {
    tokens = data.lexer && !names.checked ? scanSource(data.lexer, field.value) : scanNames(field.value);
    steps = parse(table, tokens, Number(starts.value));
    field.rows = Math.min(6, field.value.split("\n").length);
    goTo(step);
  };
  // While one types, the last step tells most: whether the input is a sentence, or what could come next.
  for (const control of [field, names, starts]) control.addEventListener("input", () => run(Infinity));
  slider.addEventListener("input", () => goTo(Number(slider.value)));

  /** @param {string} id @param {string} text @param {string} label @param {() => number} target */
  const button = (id, text, label, target) =>
    html("button", { id, title: label, "aria-label": label, click: () => goTo(target()) }, text);
  const element = html(
    "div",
    { class: "parse" },
    card(
      null,
      html(
        "div",
        { class: "toolbar" },
        field,
        data.startRules.length > 1 && starts,
        data.lexer && html("label", {}, names, " Terminal names"),
      ),
      html(
        "p",
        { class: "note samples" },
        data.lexer ? "Type source text. " : "Type terminals, with spaces between them. ",
        samples.length > 0 && "Or try ",
        samples.map((place) => [buttonLink(table, place, shortened(String(place.input), 36)), " "]),
      ),
      html(
        "div",
        { class: "toolbar" },
        button("first", "⇤", "First step (Home)", () => 0),
        button("back", "← Back", "Previous step (←)", () => index - 1),
        button("forward", "Step →", "Next step (→)", () => index + 1),
        button("last", "⇥", "Last step (End)", () => Infinity),
        slider,
        counter,
      ),
      now,
    ),
    panes,
  );
  run(addressedNumber("step", Infinity) ?? 0);
  return { element, move: (offset) => goTo(index + offset), jump: (isLast) => goTo(isLast ? Infinity : 0) };
}

/** The number of symbols that a step pops. @param {Step} step */
const handleLength = ({ action }) => (action.startsWith("r") ? data.rules[numberIn(action)].rhs.length : 0);

/** The stack and the remaining input. @param {Table} table @param {Token[]} tokens @param {Step} step */
function configuration(table, tokens, step) {
  const frames = topFrames(step.stack, MOST_FRAMES_SHOWN);
  const stack = frames.map(({ state, tree, depth }) => {
    const kind = classes({
      frame: true,
      handle: depth > step.stack.depth - handleLength(step),
      current: depth === step.stack.depth,
    });
    return html("span", { class: kind }, tree && symbolLink(table, tree.symbol, false), stateLink(table, state));
  });
  const rest = tokens.slice(step.position, step.position + MOST_TOKENS_SHOWN);
  const input = [
    ...rest,
    rest.length < MOST_TOKENS_SHOWN ? { terminal: END, text: "$" } : { terminal: END, text: "…" },
  ].map(({ terminal, text }, offset) => {
    const kind = classes({ token: true, next: offset === 0, error: terminal === null });
    return html(
      "span",
      { class: kind, title: terminal === null ? null : nameOf(terminal) },
      shortened(text.trim() || JSON.stringify(text), 24),
    );
  });
  return html(
    "div",
    { class: "configuration" },
    html(
      "div",
      {},
      html("h3", {}, "Stack"),
      html("div", { id: "stack", class: "scroll tape" }, frames[0].depth > 0 && "… ", stack),
    ),
    html("div", {}, html("h3", {}, "Remaining input"), html("div", { id: "rest", class: "scroll tape" }, input)),
  );
}

/** @param {Table} table @param {Token[]} tokens @param {Step} step */
function stepInWords(table, tokens, { stack: { state }, position, token, action, isEndless }) {
  const attributes = { id: "action", class: `verdict ${entryClass(action)}`, "data-action": action };
  if (token === null)
    return html(
      "p",
      attributes,
      html("span", { class: "code" }, shortened(tokens[position].text, 40)),
      ` ${tokens[position].fault}.`,
    );
  if (isEndless) return html("p", attributes, "The parser would go on for ever here without reading a token.");
  const [entry] = table.cell(state, token);
  const words = entry ? entryInWords(table, entry) : ["A syntax error."];
  const [conflict] = table.conflictsIn(state, token);
  const decision = table.decisions(state).find((each) => each.token === token);
  return html(
    "p",
    attributes,
    "State ",
    stateLink(table, state),
    " on ",
    symbolLink(table, token),
    " is ",
    cellLink(table, state, token),
    " ",
    words,
    action === "error" && [
      " This state takes ",
      ...some(tokensTaken(table, state), 12, (each) => symbolLink(table, each)),
    ],
    decision && html("span", { class: "note" }, ` By precedence: ${decision.reason}.`),
    conflict !== undefined && [" ", conflictLink(table, conflict)],
  );
}

/** @param {Table} table @param {Step} step */
function treeCard(table, step) {
  const trees = topFrames(step.stack, MOST_FRAMES_SHOWN).flatMap(({ tree }) => tree ?? []);
  const figure =
    trees.length > 0
      ? treeFigure(table, trees, "The trees on the stack", handleLength(step))
      : note("Nothing has been read yet.");
  return card("Tree", html("div", { id: "tree", class: "scroll canvas forest" }, figure));
}

/** @param {Table} table @param {Step} step */
function liveCards(table, { stack, token, action }) {
  const isSmall = table.states.length * allColumns.length <= 1200;
  const states = isSmall
    ? table.states
    : [
        ...new Set(
          topFrames(stack, 4)
            .map(({ state }) => state)
            .reverse(),
        ),
      ].reverse();
  const grid = actionGrid(table, states, isSmall ? allColumns : usedColumns(table, [stack.state], token));
  grid.mark(stack.state, token);
  /** @param {import("./grammar.js").Item} item */
  const isLive = (item) => token !== null && callsFor(item, token, action);
  return [
    card(
      isSmall ? "Table" : "The rows of the top states",
      html("div", { id: "live", class: "scroll short" }, grid.element),
    ),
    card(["State ", stateLink(table, stack.state)], itemListing(table, stack.state, { isLive, token })),
  ];
}

/**
 * @param {Token[]} tokens @param {Step[]} steps @param {number} index
 * @param {(index: number) => void} goTo
 */
function traceListing(tokens, steps, index, goTo) {
  const first = Math.max(0, Math.min(index - MOST_STEPS_LISTED / 2, steps.length - MOST_STEPS_LISTED));
  const rows = range(first, Math.min(steps.length, first + MOST_STEPS_LISTED)).map((each) => {
    const { stack, position, action } = steps[each];
    const frames = topFrames(stack, 5);
    const words = frames.map(({ state, tree }) => (tree ? `${nameOf(tree.symbol)} ${state}` : `${state}`));
    const rest = tokens.slice(position, position + 5).map(({ text }) => shortened(text, 12));
    return row(
      [
        html("span", { class: "faint" }, each + 1),
        `${frames[0].depth > 0 ? "… " : ""}${words.join(" ")}`,
        [...rest, position + 5 < tokens.length ? "…" : "$"].join(" "),
        [
          html("span", { class: entryClass(action) }, action),
          action.startsWith("r") && ` ${ruleText(numberIn(action))}`,
        ],
      ],
      { class: classes({ current: each === index, live: each === index }), click: () => goTo(each) },
    );
  });
  return html("div", { id: "trace", class: "scroll short code" }, listing(["", "Stack", "Input", "Action"], rows));
}
