// Builds elements. Text always goes in as text nodes, so no name in a grammar can become markup.

/** @typedef {Node | string | number | null | undefined | false} Leaf */
/** @typedef {Leaf | Leaf[] | (Leaf | Leaf[] | (Leaf | Leaf[])[])[]} Content */
/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => void)>} Attributes */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes A function is a listener, as in `{ click: … }`.
 * @param {Content[]} content
 */
function fill(element, attributes, content) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== false && value !== null && value !== undefined) element.setAttribute(name, String(value));
  }
  for (const child of content.flat(3)) {
    if (child instanceof Node) element.append(child);
    else if (child || child === 0) element.append(String(child));
  }
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Attributes} attributes
 * @param {Content[]} content
 */
export function html(tag, attributes = {}, ...content) {
  return fill(document.createElement(tag), attributes, content);
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Attributes} attributes
 * @param {Content[]} content
 */
export function svg(tag, attributes = {}, ...content) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, content);
}

/** @param {Element} element @param {Content[]} content */
export function replaceContent(element, ...content) {
  element.replaceChildren();
  fill(element, {}, content);
}

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/** @param {Record<string, unknown>} flags The names of those that hold. */
export function classes(flags) {
  return (
    Object.keys(flags)
      .filter((name) => flags[name])
      .join(" ") || null
  );
}

/** @param {Content} title @param {Content[]} content */
export function card(title, ...content) {
  return html("section", { class: "card" }, title !== null && html("h2", {}, title), ...content);
}

/** @param {Content[]} content */
export function note(...content) {
  return html("p", { class: "note" }, ...content);
}

/** @param {Content[]} titles @param {Node[]} rows */
export function listing(titles, rows) {
  const head = html(
    "thead",
    {},
    html(
      "tr",
      {},
      titles.map((title) => html("th", { scope: "col" }, title)),
    ),
  );
  return html("table", { class: "listing" }, titles.length > 0 && head, html("tbody", {}, rows));
}

/** @param {Content[]} cells @param {Attributes} attributes */
export function row(cells, attributes = {}) {
  return html(
    "tr",
    attributes,
    cells.map((cell) => html("td", {}, cell)),
  );
}

/** @param {Leaf[]} parts @param {string} separator @returns {Leaf[]} */
export function joined(parts, separator = " ") {
  return parts.flatMap((part, index) => (index > 0 ? [separator, part] : [part]));
}

/** So many more are shown at each press of the button for more. */
const MORE_AT_ONCE = 600;

/**
 * The first few of a list, and a button for more. This is what keeps the page quick on a huge grammar.
 * @template T
 * @param {T[]} values
 * @param {number} limit
 * @param {(value: T) => Element} show
 * @param {(button: HTMLElement) => Element} wrap Makes the button fit among the others.
 * @param {string} [label]
 */
function firstFew(values, limit, show, wrap, label) {
  const count = values.length <= limit + 2 ? values.length : limit;
  const [shown, rest] = [values.slice(0, count).map(show), values.slice(count)];
  if (rest.length === 0) return shown;
  const click = () => {
    const more = firstFew(rest, MORE_AT_ONCE, show, wrap);
    place.replaceWith(...more.flatMap((each) => [each, " "]));
    (more[0] instanceof HTMLAnchorElement ? more[0] : more[0].querySelector("a"))?.focus({ preventScroll: true });
  };
  const place = wrap(html("button", { class: "more", click }, label ?? `${rest.length} more`));
  return [...shown, place];
}

/**
 * The first few, in a line.
 * @template T
 * @param {T[]} values @param {number} limit @param {(value: T) => Element} show @param {string} [label]
 */
export function some(values, limit, show, label) {
  return joined(firstFew(values, limit, show, (button) => button, label));
}

/**
 * The first few, in a table.
 * @template T
 * @param {Content[]} titles @param {T[]} values @param {number} limit @param {(value: T) => Element} show Makes a row.
 */
export function longListing(titles, values, limit, show) {
  return listing(
    titles,
    firstFew(values, limit, show, (button) => html("tr", {}, html("td", { colspan: 9 }, button))),
  );
}

/** Replaces some content, and scrolls each box with an id as its forerunner was. @param {Element} root @param {() => void} replace */
export function keepingScroll(root, replace) {
  const boxes = [...root.querySelectorAll(".scroll[id]")].map(({ id, scrollLeft, scrollTop }) => ({
    id,
    scrollLeft,
    scrollTop,
  }));
  replace();
  for (const { id, scrollLeft, scrollTop } of boxes) root.querySelector(`#${id}`)?.scrollTo(scrollLeft, scrollTop);
}

/** Scrolls each `.scroll` box, and not the page, to its `.current` element. @param {Element} root */
export function revealCurrent(root) {
  for (const box of root.querySelectorAll(".scroll")) {
    const [inner, outer] = [box.querySelector(".current")?.getBoundingClientRect(), box.getBoundingClientRect()];
    if (!inner) continue;
    // The margins are for sticky headers.
    if (inner.top < outer.top + 56 || inner.bottom > outer.bottom - 8) {
      box.scrollTop += inner.top - outer.top - Math.max(0, outer.height - inner.height) / 2;
    }
    if (inner.left < outer.left + 56 || inner.right > outer.right - 8) {
      box.scrollLeft += inner.left - outer.left - Math.max(0, outer.width - inner.width) / 2;
    }
  }
}

/** "1 state", "2,000 states". @param {number} number @param {string} noun */
export function counted(number, noun) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

/** @param {number} start @param {number} end */
export function range(start, end) {
  return Array.from({ length: Math.max(0, end - start) }, (_, offset) => start + offset);
}

/** @param {string} text @param {number} limit */
export function shortened(text, limit) {
  const characters = [...text];
  return characters.length > limit ? `${characters.slice(0, limit - 1).join("")}…` : text;
}

/** @template K, V @param {Map<K, V[]>} map @param {K} key @param {V} value */
export function addTo(map, key, value) {
  const values = map.get(key);
  if (values) values.push(value);
  else map.set(key, [value]);
}
