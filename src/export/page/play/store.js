// What the parts of the page share, and how they hear that it has changed.

import { element } from "shared/dom.js";
import { ShapeView } from "shared/shape-view.js";

/**
 * `shape` is announced for any change to the drawing, and `game` only if the change is to more than positions.
 * @typedef {"text" | "shape" | "game" | "board" | "bound" | "tab" | "outcomes" | "saved"} Topic
 */

export const state = {
  /** The text as it stands, which may have a mistake. */
  text: "",
  /** @type {Failure | null} */ mistake: null,
  /** The last text that had no mistake, as the library describes it. @type {Description} */
  shape: {
    text: "",
    name: null,
    rule: "",
    drawing: { names: [], pitCount: 0, positions: [], edges: [], isUndirected: false },
    warnings: [],
    witness: null,
    dependenceOnRule: null,
    isCycle: false,
  },
  /** @type {Board} */ board: { text: "", total: "0" },
  /** The bound on stones as it was typed, which is blank if there is none. */
  bound: "",
  /** @type {string} */ tab: "draw",
  /** With hints on, what is known of the board that each play leaves. @type {Record<string, Outcome | undefined>} */
  outcomes: {},
};

export const shapeView = new ShapeView(element("shape"), 0.4);

const topics = new EventTarget();

/** @param {Topic[]} wanted @param {() => void} listener */
export function on(wanted, listener) {
  for (const topic of wanted) topics.addEventListener(topic, listener);
}

/** @param {Topic} topic */
export function announce(topic) {
  topics.dispatchEvent(new Event(topic));
}

/** @param {Board} board */
export const stonesOf = (board) => (board.text ? board.text.split(",") : []);

export const pitNames = () => state.shape.drawing.names.slice(0, state.shape.drawing.pitCount);

/** @param {string} tab */
export function showTab(tab) {
  state.tab = tab;
  announce("tab");
}

/** @param {string} bound */
export function setBound(bound) {
  if (bound === state.bound) return;
  state.bound = bound;
  announce("bound");
}

/** Shows a line under the drawing, until the next one. @param {string} line */
export function notify(line, isProblem = false) {
  element("notice").textContent = line;
  element("notice").classList.toggle("problem", isProblem);
}

export const askToMendTheText = () => notify("Mend the mistake in the text first, or undo it.", true);

/** The library's messages start in lower case and have no full stop. @param {string} message */
export const sentence = (message) =>
  `${message.charAt(0).toUpperCase()}${message.slice(1).replace(/`([^`]+)`/g, "‘$1’")}${/[.?]$/.test(message) ? "" : "."}`;
