// Draws the automaton: all of it if it is small, and else the states around one.

import { addressOf } from "./address.js";
import { classes, counted, html, note, shortened, svg } from "./dom.js";
import { data, isTerminal, nameOf, ruleText } from "./grammar.js";
import { arrange } from "./layout.js";
import { symbolClass } from "./links.js";

/** @import { Table } from "./table.js" */
/** @import { Item } from "./grammar.js" */
/** @import { Box } from "./layout.js" */
/** @typedef {{ text: string, lookaheads: string, isKernel: boolean }} Line */
/** @typedef {Box & { state: number, lines: Line[], label: string, indent: number }} StateBox */

const MOST_STATES_DRAWN = 40;
const MOST_NEIGHBOURS = 10;
/** The width of a character in a drawing, whose type is 12px and monospaced. */
export const CHARACTER_WIDTH = 7.25;
const LINE_HEIGHT = 16;
const HEAD_HEIGHT = 22;

/** In characters. East Asian ones and emoji take about two. @param {string} text */
export const textWidth = (text) => [...text].reduce((sum, character) => sum + (character >= "⺀" ? 2 : 1), 0);

/** @param {Table} table @param {number} state @param {number} column @param {boolean} isDetailed @returns {StateBox} */
function stateBox(table, state, column, isDetailed) {
  const kernel = table.kernel(state);
  const items = isDetailed && table.items(state).length <= 9 ? table.items(state) : kernel;
  const lookaheads = isDetailed && data.terminals.length <= 12 ? table.lookaheads(state) : [];
  const count = items.length <= (isDetailed ? 9 : 3) ? items.length : isDetailed ? 8 : 2;
  const lines = items
    .slice(0, count)
    .map(({ rule, dot }, index) => ({
      text: aroundDot({ rule, dot }, isDetailed ? 32 : 26),
      lookaheads: shortened(lookaheads[index]?.map(nameOf).join(" ") ?? "", 14),
      isKernel: index < kernel.length,
    }));
  if (count < items.length) lines.push({ text: `… ${items.length - count} more`, lookaheads: "", isKernel: false });

  const symbol = table.accessingSymbol(state);
  // No edge is drawn into the states before the chosen one, so they need no label.
  const label = column === 0 && !isDetailed ? "" : symbol === undefined ? "start" : shortened(nameOf(symbol), 14);
  const indent = label ? textWidth(label) * CHARACTER_WIDTH + 18 : 0;
  const characters = Math.max(
    8,
    ...lines.map((line) => textWidth(`${line.text}${line.lookaheads && "  "}${line.lookaheads}`)),
  );
  const [width, height] = [indent + characters * CHARACTER_WIDTH + 16, HEAD_HEIGHT + lines.length * LINE_HEIGHT + 6];
  return { state, lines, label, indent, column, width, height, port: HEAD_HEIGHT / 2 + 1, x: 0, y: 0 };
}

/** An item in so many characters. What is far from the dot goes first. @param {Item} item @param {number} limit */
function aroundDot({ rule, dot }, limit) {
  const { lhs, rhs } = data.rules[rule];
  if (textWidth(ruleText(rule, dot)) <= limit) return ruleText(rule, dot);
  const read = [...rhs.slice(0, dot).map(nameOf).join(" ")];
  const [name, rest] = [shortened(nameOf(lhs), Math.floor(limit / 3)), rhs.slice(dot).map(nameOf).join(" ")];
  const room = Math.max(Math.floor(limit / 5), limit - `${name} →  • ${rest}`.length);
  const before = read.length > room ? ["…", ...read.slice(1 - room)] : read;
  return shortened([name, "→", before.join(""), "•", rest].filter(Boolean).join(" "), limit);
}

/** Each state is one column right of the state that it was found from. @param {Table} table */
function wholeAutomaton(table) {
  const columns = new Map(data.startRules.map((_, state) => [state, 0]));
  for (const [state, column] of columns) {
    for (const [, target] of table.transitions(state)) if (!columns.has(target)) columns.set(target, column + 1);
  }
  // Unreachable states come last, from where every edge goes back.
  const last = Math.max(...columns.values()) + 1;
  const boxes = new Map(table.states.map((state) => [state, stateBox(table, state, columns.get(state) ?? last, true)]));
  const edges = [...boxes.values()].flatMap((from) => {
    const targets = new Set(table.transitions(from.state).map(([, target]) => target));
    return [...targets].map((target) => ({ from, to: /** @type {StateBox} */ (boxes.get(target)) }));
  });
  return { boxes: [...boxes.values()], edges, omitted: "" };
}

/** @param {Table} table @param {number} state */
function neighbourhood(table, state) {
  const transitions = table.transitions(state).sort(([a], [b]) => Number(isTerminal(a)) - Number(isTerminal(b)));
  // Where there are too many, those that go on with the kernel matter most.
  const next = new Set(table.kernel(state).map(({ rule, dot }) => data.rules[rule].rhs[dot]));
  transitions.sort(([a], [b]) => Number(next.has(b)) - Number(next.has(a)));
  const after = [...new Set(transitions.map(([, target]) => target))].filter((other) => other !== state);
  const before = table.predecessors(state).filter((other) => other !== state);

  const column = before.length > 0 ? 1 : 0;
  const centre = stateBox(table, state, column, true);
  const sources = before.slice(0, MOST_NEIGHBOURS).map((other) => stateBox(table, other, 0, false));
  const targets = after.slice(0, MOST_NEIGHBOURS).map((other) => stateBox(table, other, column + 1, false));
  const edges = [...sources.map((from) => ({ from, to: centre })), ...targets.map((to) => ({ from: centre, to }))];
  if (table.predecessors(state).includes(state)) edges.push({ from: centre, to: centre });
  const omitted = [
    before.length > sources.length && `${counted(before.length - sources.length, "more state")} before it`,
    after.length > targets.length && `${counted(after.length - targets.length, "more state")} after it`,
  ];
  return { boxes: [...sources, centre, ...targets], edges, omitted: omitted.filter(Boolean).join(" and ") };
}

/** @param {Table} table @param {StateBox} box @param {boolean} isCurrent */
function drawState(table, { state, lines, label, indent, x, y, width, height, port }, isCurrent) {
  const symbol = table.accessingSymbol(state);
  const [conflict, accepts] = [table.conflictsIn(state).length > 0, table.accepts(state)];
  const name = `State ${state}: ${table
    .kernel(state)
    .slice(0, 8)
    .map(({ rule, dot }) => ruleText(rule, dot))
    .join("\n")}`;
  const attributes = { class: classes({ node: true, current: isCurrent, conflict, accepts }), "data-state": state };
  return svg(
    "a",
    { href: addressOf({ state }, table), ...attributes },
    svg(
      "g",
      { transform: `translate(${x} ${y})` },
      svg("title", {}, name),
      svg("rect", { class: "box", x: indent, width: width - indent, height, rx: 7 }),
      label && svg("path", { class: "stem", d: `M${indent - 4} ${port}h4` }),
      label &&
        svg(
          "g",
          { class: `label ${symbol === undefined ? "faint" : symbolClass(symbol)}` },
          svg("rect", { y: port - 10, width: indent - 4, height: 20, rx: 10 }),
          svg("text", { x: (indent - 4) / 2, y: port + 4 }, label),
        ),
      svg("text", { class: "number", x: indent + 8, y: 16 }, state),
      svg("text", { class: "flag", x: width - 8, y: 16 }, conflict ? "conflict" : accepts ? "accept" : ""),
      lines.map((line, index) => {
        const baseline = HEAD_HEIGHT + 11 + index * LINE_HEIGHT;
        return svg(
          "g",
          {},
          svg("text", { class: line.isKernel ? null : "faint", x: indent + 8, y: baseline }, line.text),
          svg("text", { class: "lookaheads terminal", x: width - 8, y: baseline }, line.lookaheads),
        );
      }),
    ),
  );
}

/** @param {Table} table */
export const isDrawnWhole = (table) => table.states.length <= MOST_STATES_DRAWN;

/** @param {Table} table @param {number} state */
export function automatonFigure(table, state) {
  const isWhole = isDrawnWhole(table);
  const { boxes, edges, omitted } = isWhole ? wholeAutomaton(table) : neighbourhood(table, state);
  const { width, height, paths } = arrange(boxes, edges);
  const drawn = edges.map(({ from, to }, index) => {
    const [live, back] = [isWhole && (from.state === state || to.state === state), to.column <= from.column];
    return {
      live,
      ends: [from.state, to.state],
      path: svg("path", { class: classes({ edge: true, live, back }), d: paths[index] }),
    };
  });
  /** @param {string} id */
  const arrow = (id) => {
    const size = { markerWidth: 8, markerHeight: 8, refX: 8, refY: 4, markerUnits: "userSpaceOnUse" };
    return svg("marker", { id, ...size }, svg("path", { d: "M0 0L8 4L0 8z" }));
  };
  const drawing = svg(
    "svg",
    { class: "automaton", viewBox: `0 0 ${width} ${height}`, "aria-label": "The automaton" },
    svg("defs", {}, arrow("arrow"), arrow("live-arrow")),
    drawn.sort((a, b) => Number(a.live) - Number(b.live)).map(({ path }) => path),
    boxes.map((box) => drawState(table, box, box.state === state)),
  );
  // Edges share their lanes, so pointing at a state picks out its own.
  /** @param {Event} event */
  const pick = ({ target }) => {
    const node = target instanceof Element ? target.closest(".node") : null;
    const picked = node ? Number(node.getAttribute("data-state")) : state;
    for (const { ends, path } of drawn) path.classList.toggle("live", ends.includes(picked));
  };
  for (const type of isWhole ? ["pointerover", "pointerleave", "focusin"] : []) drawing.addEventListener(type, pick);
  const title = isWhole ? "The automaton" : `Around state ${state}`;
  return {
    title,
    figure: html(
      "div",
      {},
      zoomable(drawing, width, height, "automaton"),
      note("All edges into a state have the symbol at its left. ", omitted && `Not drawn: ${omitted}.`),
    ),
  };
}

/** The zoom that the reader has chosen. Without one, a drawing shrinks to fit, as far as it stays legible. */
let zoom = 0;

/** @param {SVGElement} drawing @param {number} width @param {number} height @param {string} id */
function zoomable(drawing, width, height, id) {
  const pane = html("div", { id, class: "scroll canvas" }, drawing);
  const apply = () => {
    const [least, most] = zoom ? [zoom, zoom] : [0.7, 1.1];
    drawing.style.width = `clamp(${least * width}px, 100%, ${most * width}px)`;
  };
  /** @param {string} text @param {string} label @param {() => number} wanted */
  const button = (text, label, wanted) => {
    const click = () => {
      zoom = wanted();
      apply();
    };
    return html("button", { "aria-label": label, title: label, click }, text);
  };
  /** @param {number} factor */
  const scaled = (factor) => Math.min(3, Math.max(0.05, (drawing.getBoundingClientRect().width / width) * factor));
  const fitted = () =>
    Math.min(1.1, (pane.offsetWidth - 2) / width, (parseFloat(getComputedStyle(pane).maxHeight) - 2) / height);
  apply();
  const tools = [
    button("−", "Zoom out", () => scaled(0.8)),
    button("+", "Zoom in", () => scaled(1.25)),
    button("fit", "Fit the drawing", fitted),
  ];
  return html("div", { class: "figure" }, html("div", { class: "tools" }, tools), pane);
}
