// Helpers that build elements. Text only ever goes in as text, never as HTML.

/** @typedef {Node | string | null | false} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} [attributes]
 * @param {(Child | Child[])[]} children
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  fill(made, ...children);
  return made;
}

/**
 * Replaces all that `parent` holds.
 * @param {Element} parent
 * @param {(Child | Child[])[]} children
 */
export function fill(parent, ...children) {
  const fragment = document.createDocumentFragment();
  for (const child of children.flat()) {
    if (child) fragment.append(child);
  }
  parent.replaceChildren(fragment);
}

/**
 * @param {Child | Child[]} label
 * @param {() => unknown} onClick
 * @param {Record<string, string>} [attributes]
 */
export function button(label, onClick, attributes = {}) {
  const made = element("button", { type: "button", ...attributes }, label);
  made.addEventListener("click", onClick);
  return made;
}

/**
 * The element of index.html that has this `id` and `tag`.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} id
 */
export function find(tag, id) {
  const found = document.querySelector(`${tag}#${id}`);
  if (!found) throw new Error(`the page has no ${tag} called ${id}`);
  return /** @type {HTMLElementTagNameMap[Tag]} */ (found);
}

/**
 * Leaves `target` alone if it says so already, so that a screen reader does not repeat it.
 * @param {Element} target
 * @param {string} text
 */
export function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/**
 * Text in which code stands between backticks, as it does in logoc's messages.
 * @param {string} text
 * @returns {Child[]}
 */
export function prose(text) {
  return text.split(/`([^`]*)`/).map((piece, index) => (index % 2 ? element("code", {}, piece) : piece));
}

/**
 * One of logoc's messages, as a sentence.
 * @param {string} message
 */
export function sentence(message) {
  return prose(`${message.charAt(0).toUpperCase()}${message.slice(1)}.`);
}

/**
 * @param {number} number
 * @param {string} noun
 */
export function count(number, noun) {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

/**
 * Scrolls `scroller`, and nothing around it, just enough to show `target`.
 * @param {Element} scroller
 * @param {Element} target
 * @param {number} margin
 */
export function scrollToShow(scroller, target, margin) {
  const [outer, inner] = [scroller.getBoundingClientRect(), target.getBoundingClientRect()];
  const [above, below] = [inner.top - margin - outer.top, inner.bottom + margin - outer.bottom];
  if (above < 0) scroller.scrollTop += above;
  else if (below > 0) scroller.scrollTop += Math.min(below, above);
}
