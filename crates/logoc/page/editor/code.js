// Coloured source. Each UTF-16 unit of a text has a style: the kind of its token, and any marks.

import { element } from "../dom.js";

/** @import { Token } from "../protocol.js" */

const KINDS = [
  "",
  "keyword",
  "procedure",
  "primitive",
  "operator",
  "global",
  "variable",
  "number",
  "text",
  "comment",
];
const KIND_BITS = 15;

/** The bits of a style, beside those of its kind. */
export const MARKS = { "has-error": 16, "has-warning": 32, paired: 64 };

/** @typedef {[text: string, style: number]} Piece */

/**
 * @param {string} text
 * @param {Token[]} tokens
 */
export function stylesOf(text, tokens) {
  const styles = new Uint8Array(text.length);
  for (const [start, end, kind] of tokens) styles.fill(KINDS.indexOf(kind), start, end);
  return styles;
}

/** @param {number} style */
export function kindOf(style) {
  return KINDS[style & KIND_BITS];
}

/**
 * The pieces of each line of `text`.
 * @param {string} text
 * @param {Uint8Array} styles
 */
export function splitLines(text, styles) {
  /** @type {Piece[][]} */
  const lines = [[]];
  let start = 0;
  for (let index = 0; index <= text.length; index++) {
    const isLineEnd = text[index] === "\n";
    if (!isLineEnd && index < text.length && styles[index] === styles[start]) continue;
    if (index > start) lines[lines.length - 1].push([text.slice(start, index), styles[start]]);
    if (isLineEnd) lines.push([]);
    start = isLineEnd ? index + 1 : index;
  }
  return lines;
}

/** @param {Piece[]} pieces */
export function drawPieces(pieces) {
  return pieces.map(([text, style]) => {
    const marks = Object.entries(MARKS).filter(([, bit]) => style & bit);
    const classes = [kindOf(style), ...marks.map(([name]) => name)].join(" ");
    return style === 0 ? text : element("span", { class: classes }, text);
  });
}

/**
 * How many items two sequences share at their start, and then how many of the rest at their end.
 * @param {ArrayLike<unknown>} first
 * @param {ArrayLike<unknown>} second
 */
export function commonEnds(first, second) {
  const most = Math.min(first.length, second.length);
  let [head, tail] = [0, 0];
  while (head < most && first[head] === second[head]) head++;
  while (head + tail < most && first[first.length - 1 - tail] === second[second.length - 1 - tail]) tail++;
  return [head, tail];
}

/**
 * The offset of the bracket that pairs with the one at `offset`, or -1.
 * @param {string} text
 * @param {Uint8Array} styles
 * @param {number} offset
 */
export function partnerOf(text, styles, offset) {
  const BRACKETS = "[]()";
  const isCode = (/** @type {number} */ index) => kindOf(styles[index]) !== "comment";
  const which = BRACKETS.indexOf(text[offset] ?? " ");
  if (which < 0 || !isCode(offset)) return -1;
  const step = which % 2 === 0 ? 1 : -1;
  for (let index = offset, depth = 0; index >= 0 && index < text.length; index += step) {
    if (text[index] === BRACKETS[which] && isCode(index)) depth++;
    if (text[index] === BRACKETS[which + step] && isCode(index) && --depth === 0) return index;
  }
  return -1;
}
