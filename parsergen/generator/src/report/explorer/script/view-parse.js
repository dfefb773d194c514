// An input, and the parser's steps on it: the stack, the live cell, the state and the growing tree.

import { addressOf, addressedNumber, currentAddress, noteAddress } from "./address.js";
import {
  card,
  classes,
  counted,
  html,
  keepingScroll,
  listing,
  note,
  range,
  replaceContent,
  revealCurrent,
  row,
  shortened,
} from "./dom.js";
import { automatonFigure, isDrawnWhole } from "./draw-automaton.js";
import { treeFigure } from "./draw-tree.js";
import { sampleInputs } from "./examples.js";
import { END, data, nameOf, ruleText } from "./grammar.js";
import { actionGrid, allColumns, usedColumns } from "./grid.js";
import { callsFor, itemListing } from "./items.js";
import { buttonLink, cellLink, conflictLink, entryClass, stateLink, symbolLink } from "./links.js";
import { mendingChoices } from "./mending.js";
import { errorRuleFor, parse, topFrames } from "./parser.js";
import { scanNames, scanSource } from "./scanner.js";
import { numberIn } from "./table.js";
import { entryInWords } from "./view-table.js";

/** @import { Table } from "./table.js" */
/** @import { View } from "./main.js" */
/** @import { Item } from "./grammar.js" */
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
    html("div"),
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
    const [step, place] = [
      steps[index],
      { input: field.value, as: names.checked ? "names" : null, start: Number(starts.value) || null },
    ];
    const mending = step.action === "error" && !step.isEndless && mendingChoices(table, place, tokens, steps);
    replaceContent(now, configuration(table, tokens, step), stepInWords(table, tokens, step), mending);

    const trace = card("Trace", traceListing(tokens, steps, index, goTo));
    const automaton = isDrawnWhole(table) && card("The automaton", automatonFigure(table, step.stack.state).figure);
    keepingScroll(element, () =>
      replaceContent(
        panes,
        html(
          "div",
          { class: isSmallTable(table) ? "columns panes three" : "columns panes" },
          treeCard(table, step),
          liveCards(table, step),
        ),
        automaton ? html("div", { class: "columns trace-first" }, trace, automaton) : trace,
      ),
    );
    revealCurrent(element);
    noteAddress(addressOf({ ...place, step: index }, table));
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
        inputAdvice(),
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

function inputAdvice() {
  if (!data.lexer) return "Type terminals, with spaces between them. ";
  const lexed = new Set(data.lexer.states.map(({ rule }) => (rule?.fault ? null : rule?.terminal)));
  const coded = range(1, data.terminals.length)
    .filter((terminal) => !lexed.has(terminal))
    .map(nameOf);
  return `Type source text${coded.length > 0 ? `, or terminal names for ${shortened(coded.join(", "), 60)}, which only Rust code can find` : ""}. `;
}

/** Whether all of it can be shown beside the parse. @param {Table} table */
const isSmallTable = (table) => allColumns.length <= 14 && table.states.length <= 80;

/** The number of symbols that a step pops. @param {Step} step */
const handleLength = ({ action }) => (action.startsWith("r") ? data.rules[numberIn(action)].rhs.length : 0);

/** The cell that a reduction looks up second. @param {Step} step */
function gotoCell(step) {
  if (!step.action.startsWith("r")) return undefined;
  return {
    state: topFrames(step.stack, handleLength(step) + 1)[0].state,
    symbol: data.rules[numberIn(step.action)].lhs,
  };
}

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
function stepInWords(table, tokens, step) {
  const {
    stack: { state },
    position,
    token,
    action,
    isEndless,
  } = step;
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
  const later = !entry && errorRuleFor(table, step.stack, token);
  const blank = later
    ? [`Finishing the complete phrases leads to ${later}. `, ...entryInWords(table, later)]
    : ["A syntax error."];
  const words = entry ? entryInWords(table, entry) : blank;
  const [[conflict], then] = [table.conflictsIn(state, token), gotoCell(step)];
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
    ". ",
    words,
    then && [
      handleLength(step) > 0
        ? `, which pops ${counted(handleLength(step), "symbol")} and uncovers state `
        : ", which pops nothing and leaves state ",
      stateLink(table, then.state),
      ". Its goto on ",
      symbolLink(table, then.symbol, false),
      " is ",
      cellLink(table, then.state, then.symbol),
      ".",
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
function liveCards(table, step) {
  const [{ stack, token, action }, then] = [step, gotoCell(step)];
  const isSmall = isSmallTable(table);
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
  if (then) grid.cellAt(then.state, then.symbol)?.classList.add("then");
  /** @param {Item} item */
  const isLive = (item) => token !== null && callsFor(item, token, action);
  return [
    card(isSmall ? "Table" : "The rows of the top states", html("div", { id: "live", class: "scroll" }, grid.element)),
    card(
      ["State ", stateLink(table, stack.state)],
      html("div", { id: "items", class: "scroll" }, itemListing(table, stack.state, { isLive, token })),
    ),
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
    const frames = topFrames(stack, 7);
    const words = frames.map(({ state, tree }) => (tree ? `${nameOf(tree.symbol)} ${state}` : `${state}`));
    const rest = tokens.slice(position, position + 7).map(({ text }) => shortened(text, 12));
    return row(
      [
        html("span", { class: "faint" }, each + 1),
        `${frames[0].depth > 0 ? "… " : ""}${words.join(" ")}`,
        [...rest, position + 7 < tokens.length ? "…" : "$"].join(" "),
        [
          html("span", { class: entryClass(action) }, action),
          action.startsWith("r") && ` ${ruleText(numberIn(action))}`,
        ],
      ],
      {
        "data-action": action,
        "data-state": stack.state,
        class: classes({ current: each === index, live: each === index }),
        click: () => goTo(each),
      },
    );
  });
  return html("div", { id: "trace", class: "scroll short code" }, listing(["", "Stack", "Input", "Action"], rows));
}
