// The page on which to draw a shape and play it. This module loads the others, and has what belongs to no one tab.

import "play/editor.js";
import "play/facts.js";
import "play/graph.js";
import "play/hints.js";
import "play/plays.js";
import "play/text.js";
import "play/unplays.js";

import { takePuzzle, undoMove } from "play/board.js";
import { isServed } from "play/engine.js";
import { save } from "play/saving.js";
import { redoEdit, settled, undoEdit } from "play/shape.js";
import { start, updateAddress } from "play/start.js";
import { askToMendTheText, notify, on, setBound, shapeView, showTab, state } from "play/store.js";
import { element } from "shared/dom.js";

const tabs = [...element("tabs").querySelectorAll("button")];
const boundFields = /** @type {NodeListOf<HTMLInputElement>} */ (document.querySelectorAll("input.bound"));

/** @param {string} tab */
async function chooseTab(tab) {
  await settled();
  if (state.mistake && tab !== "draw") return askToMendTheText();
  const wasDrawing = state.tab === "draw";
  notify("");
  showTab(tab);
  shapeView.camera.fit();
  if (wasDrawing && tab !== "draw" && state.board.total === "0") takePuzzle();
}

function showTheTab() {
  document.body.dataset.tab = state.tab;
  for (const tab of tabs) tab.ariaPressed = String(tab.value === state.tab);
}

async function copyLink() {
  await updateAddress();
  const advice =
    location.protocol === "file:"
      ? " Someone else with this file can use it too: they add the link's part from # onwards to their own address."
      : "";
  try {
    await navigator.clipboard.writeText(location.href);
    notify(`Copied a link to this shape and board.${advice}`);
  } catch {
    notify(`Copy the link from the address bar: it holds this shape and board.${advice}`);
  }
}

/** @param {KeyboardEvent} event */
function pressShortcut(event) {
  if (!(event.ctrlKey || event.metaKey) || document.querySelector("dialog[open]")) return;
  const key = event.key.toLowerCase();
  // A short field keeps its own undo. The shape's text shares the drawing's.
  const isInAField = event.target instanceof HTMLInputElement && event.target.type === "text";
  if (key === "s") save();
  else if (isInAField || (key !== "z" && key !== "y")) return;
  else if (state.tab === "draw") (key === "y" || event.shiftKey ? redoEdit : undoEdit)();
  else if (key === "z" && !event.shiftKey) undoMove();
  event.preventDefault();
}

for (const tab of tabs) tab.onclick = () => chooseTab(tab.value);
for (const field of boundFields) field.oninput = () => setBound(field.value);
on(["bound"], () =>
  boundFields.forEach((field) => field.value !== state.bound && (field.value = state.bound)),
);
on(["tab"], showTheTab);
document.onkeydown = pressShortcut;
element("play-this").onclick = () => chooseTab("play");
element("help").onclick = element("read-rules").onclick = () =>
  /** @type {HTMLDialogElement} */ (element("help-dialog")).showModal();
element("copy-link").onclick = copyLink;
// The address of `sowing play` works only on this machine, and only while it runs.
element("copy-link").hidden = isServed;
shapeView.camera.connectButtons(element("shape-zoom"));

showTheTab();
await start();
document.body.ariaBusy = "false";
