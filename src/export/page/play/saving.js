// Saves the shape, to the file that `sowing play` was given or as a download, and exports its picture.

import { answerOf, ask, failureOf } from "play/engine.js";
import { post } from "play/server-engine.js";
import { edit } from "play/shape.js";
import { announce, askToMendTheText, notify, on, sentence, state } from "play/store.js";
import { element, make } from "shared/dom.js";

/** The file that was named on the command line, as the page last read or saved it. Its name is blank if there is none. */
export const file = { name: "", stamp: "", text: /** @type {string | null} */ (null) };

/** No file has this stamp. The page takes it when it starts from another shape, so that saving asks first. */
export const ANOTHER_SHAPE = "another-shape";

export function showSaved() {
  element("save").textContent = file.name
    ? `Save ${file.name}${state.text === file.text ? "" : " •"}`
    : "Save";
}

/** @param {string} extension @param {string} type @param {string} text */
function download(extension, type, text) {
  const stem =
    file.name.replace(/\.ron$/, "") || state.shape.name?.replace(/[^\p{L}\p{N}]+/gu, "-") || "shape";
  const href = URL.createObjectURL(new Blob([text], { type }));
  make("a", { href, download: `${stem}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  notify(`Downloaded ${stem}.${extension}.`);
}

/** @param {string} question @param {string} detail @param {string} action @returns {Promise<boolean>} */
function confirm(question, detail, action) {
  const dialog = /** @type {HTMLDialogElement} */ (element("confirm-dialog"));
  element("confirm-question").textContent = question;
  element("confirm-detail").textContent = detail;
  element("confirm-yes").textContent = action;
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue === "yes")));
}

/** @param {SaveOutcome["outcome"]} outcome @param {string[]} comments */
function agreesTo(outcome, comments) {
  if (outcome === "dropsComments") {
    const question = `Saving would drop these comments from ${file.name}. Save all the same?`;
    return confirm(question, comments.join("\n"), "Drop them and save");
  }
  if (file.stamp === ANOTHER_SHAPE) {
    return confirm(
      `This shape did not come from ${file.name}. Replace what that file holds?`,
      "",
      "Replace it",
    );
  }
  return confirm(`${file.name} has changed since this page read it. Overwrite that change?`, "", "Overwrite");
}

/** The server writes nothing until the user has agreed to whatever would be lost. @param {string} text */
async function saveToFile(text) {
  const request = { text, stamp: file.stamp, mayDropComments: false };
  for (;;) {
    const {
      outcome,
      stamp,
      comments = [],
    } = /** @type {SaveOutcome} */ (answerOf(await post("save", JSON.stringify(request))));
    if (outcome === "saved") {
      Object.assign(file, { stamp, text });
      announce("saved");
      return notify(`Saved ${file.name}.`);
    }
    if (!(await agreesTo(outcome, comments))) return notify("Nothing was saved.");
    request.stamp = stamp;
    request.mayDropComments = outcome === "dropsComments";
  }
}

/** Shows any failure of an action under the drawing. @param {() => Promise<void>} action */
const reporting = (action) => () =>
  action().catch((thrown) => notify(sentence(failureOf(thrown).message), true));

/** Writes the drawing's positions into the text, so that what is saved or exported looks like it. */
const place = () => edit(() => ({ kind: "place" }));

export const save = reporting(async () => {
  if (!(await place())) return;
  if (file.name) await saveToFile(state.text);
  else download("ron", "text/plain", state.text);
});

/** @param {"svg" | "tikz"} format @param {string} extension @param {string} type */
const exporting = (format, extension, type) =>
  reporting(async () => {
    if (state.mistake) return askToMendTheText();
    const placed = await ask("edit", { shape: state.shape.text, edit: { kind: "place" } });
    download(
      extension,
      type,
      await ask(format, { shape: placed.text, board: state.tab === "draw" ? "" : state.board.text }),
    );
  });

element("save").onclick = save;
element("export-svg").onclick = exporting("svg", "svg", "image/svg+xml");
element("export-tikz").onclick = exporting("tikz", "tex", "text/plain");
on(["text", "saved"], showSaved);
