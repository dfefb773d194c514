// At a syntax error: what could have come, and edits of the input that let the reader go on.

import { addressOf } from "./address.js";
import { html, shortened, some } from "./dom.js";
import { sampleText } from "./examples.js";
import { END, data, nameOf } from "./grammar.js";
import { buttonLink, symbolLink } from "./links.js";
import { errorRuleFor, expectedTokens } from "./parser.js";
import { numberIn } from "./table.js";

/** @import { Table } from "./table.js" */
/** @import { Place } from "./address.js" */
/** @import { Step } from "./parser.js" */
/** @import { Token } from "./scanner.js" */

/**
 * @param {Table} table
 * @param {Place} place Of the input.
 * @param {Token[]} tokens
 * @param {Step[]} steps The last is the error.
 */
export function mendingChoices(table, place, tokens, steps) {
  const { stack, position, token } = steps[steps.length - 1];
  // Reductions on a wrong token may have lost some of what was possible, so this goes back to before them.
  const step = steps.findIndex((each) => each.position === position);
  const [input, found] = [String(place.input), tokens[position]];
  const start = found?.start ?? input.replace(data.lexer && !place.as ? /\s*$/ : /(^|\s+)\$\s*$|\s*$/, "").length;

  /** @param {number} terminal */
  const textOf = (terminal) => (data.lexer && !place.as ? sampleText(terminal) : nameOf(terminal));
  /** @param {boolean} deletes @param {(string | undefined)[]} words @returns {Place | undefined} */
  const edited = (deletes, words) => {
    const [before, after] = [input.slice(0, start), input.slice(start + (deletes && found ? found.text.length : 0))];
    const inserted = `${/\S$/.test(before) ? " " : ""}${words.join(" ")}${/^\S/.test(after) ? " " : ""}`;
    const text = words.length > 0 ? before + inserted + after : before + after;
    return words.includes(undefined) ? undefined : { ...place, input: text, step };
  };

  /** @param {number} terminal */
  const insertion = (terminal) => {
    const mended = terminal !== END && edited(false, [textOf(terminal)]);
    if (!mended) return symbolLink(table, terminal);
    return html("a", { class: "lookahead", href: addressOf(mended, table), title: "Insert it" }, nameOf(terminal));
  };
  const entry = token === null ? undefined : errorRuleFor(table, stack, token);
  const rule = entry ? data.errorRules[numberIn(entry) - 1] : undefined;
  const words = rule?.insert.map(([terminal, text]) => (!place.as && text) || textOf(terminal)) ?? [];
  return html(
    "p",
    { id: "mending", class: "note" },
    "Expected, and inserted by a click: ",
    html("span", { id: "expected" }, some(expectedTokens(table, steps[step].stack), 16, insertion)),
    " ",
    found && buttonLink(table, edited(true, []), `Delete ${shortened(found.text, 20)}`),
    " ",
    rule && (rule.delete || words.length > 0) && buttonLink(table, edited(rule.delete, words), `Apply ${entry}`),
  );
}
