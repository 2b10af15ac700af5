// Finds and makes elements. Text goes in only as text nodes, so that no name is ever read as markup.

/** @param {string} id */
export const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id */
export const input = (id) => /** @type {HTMLInputElement} */ (element(id));

/** The JSON that the page was assembled with. */
export const pageData = () => JSON.parse(element("data").textContent ?? "");

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
export function makeSvg(tag, attributes = {}, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/**
 * Replaces the items of a list. If the focus was in the list, it stays there, or else goes to `fallback`.
 * @param {HTMLElement} list @param {Node[]} items @param {HTMLElement | SVGElement} fallback
 */
export function refill(list, items, fallback = list) {
  const hadFocus = list.contains(document.activeElement);
  list.replaceChildren(...items);
  if (hadFocus) (list.querySelector("button") ?? fallback).focus({ preventScroll: true });
}

/** Whether a key was pressed in a field, where it must keep its usual meaning. @param {KeyboardEvent} event */
export function isTyping({ target }) {
  return (
    target instanceof Element && target.matches("textarea, select, input:not([type=checkbox], [type=radio])")
  );
}
