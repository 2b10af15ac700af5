// Changes the shape, whether by its text or by its drawing, and remembers each change so that it can be undone.

import { ask, failureOf } from "play/engine.js";
import { announce, askToMendTheText, notify, sentence, shapeView, state } from "play/store.js";
import { element } from "shared/dom.js";
import { counted } from "shared/words.js";

/** Typing that goes on within this many milliseconds is undone in one step. */
const ONE_BURST = 1000;

/** @type {string[]} */ const past = [];
/** @type {string[]} */ const future = [];
let lastTyped = -Infinity;
/** Changes are made one at a time, so that each edit applies to the result of the one before. */
let queue = Promise.resolve();
let waiting = 0;

/** @param {() => Promise<void>} change */
function enqueue(change) {
  element("shape").ariaBusy = String(++waiting > 0);
  queue = queue
    .then(change)
    .catch((thrown) => notify(sentence(failureOf(thrown).message), true))
    .finally(() => (element("shape").ariaBusy = String(--waiting > 0)));
  return queue;
}

/** Waits for every change that has been asked for. */
export const settled = () => queue;

/** All that the game depends on, which leaves out the positions. @param {Description} shape */
const gameOf = ({ drawing, rule }) => JSON.stringify([{ ...drawing, positions: [] }, rule]);

/** @param {Description} shape @param {boolean} keepsTheView */
function show(shape, keepsTheView) {
  const isNewGame = gameOf(shape) !== gameOf(state.shape);
  state.shape = shape;
  state.mistake = null;
  shapeView.draw(shape.drawing, keepsTheView);
  if (isNewGame) announce("game");
  announce("shape");
}

/** @param {string} text */
function setText(text) {
  state.text = text;
  element("undo-edit").ariaDisabled = String(past.length === 0);
  element("redo-edit").ariaDisabled = String(future.length === 0);
  announce("text");
}

function remember() {
  if (state.text || past.length > 0) past.push(state.text);
  future.length = 0;
  lastTyped = -Infinity;
}

/**
 * Whether drawing `b` can take the place of `a` with no change of view: it has no more vertices, and all but one of them
 * stand where they did.
 * @param {ShapeForm} a @param {ShapeForm} b
 */
function looksAlike(a, b) {
  const places = new Map(a.names.map((name, vertex) => [name, String(a.positions[vertex])]));
  const moved = b.names.filter((name, vertex) => places.get(name) !== String(b.positions[vertex]));
  return moved.length <= 1 && a.names.length > 1 && b.names.length <= a.names.length;
}

/** Draws the text as it stands, or else points at its mistake. */
function readText() {
  const { text } = state;
  return enqueue(async () => {
    if (text !== state.text) return;
    try {
      const shape = await ask("describe", { shape: text });
      if (text === state.text) show(shape, looksAlike(state.shape.drawing, shape.drawing));
    } catch (thrown) {
      if (text !== state.text) return;
      state.mistake = failureOf(thrown);
      announce("shape");
    }
  });
}

/** @param {string} text */
export function type(text) {
  if (performance.now() - lastTyped > ONE_BURST) remember();
  lastTyped = performance.now();
  setText(text);
  notify("");
  readText();
}

/** Takes another shape's text, which may have a mistake. @param {string} text */
export function replaceText(text) {
  remember();
  setText(text);
  notify("");
  return readText();
}

/**
 * @param {() => Edit | undefined} makeEdit Called only when its turn comes, since earlier edits renumber the vertices.
 * @returns {Promise<boolean>} Whether the edit was made.
 */
export async function edit(makeEdit) {
  let isMade = false;
  await enqueue(async () => {
    try {
      if (state.mistake) return askToMendTheText();
      const wanted = makeEdit();
      if (!wanted) return;
      const { text } = state;
      const shape = await ask("edit", { shape: text, edit: wanted });
      if (text !== state.text) return;
      if (shape.text !== text) remember();
      setText(shape.text);
      show(shape, true);
      notify(
        shape.lostComments
          ? `That removed ${counted(shape.lostComments, "comment")} from the text. Undo restores it.`
          : "",
      );
      isMade = true;
    } finally {
      // The drawing and the controls may already show the change that was refused.
      if (!isMade) {
        shapeView.draw(state.shape.drawing, true);
        announce("shape");
      }
    }
  });
  return isMade;
}

/** @param {string[]} from @param {string[]} to */
async function travel(from, to) {
  await settled();
  const text = from.pop();
  if (text === undefined) return;
  to.push(state.text);
  lastTyped = -Infinity;
  setText(text);
  notify("");
  readText();
}

export const undoEdit = () => travel(past, future);
export const redoEdit = () => travel(future, past);
