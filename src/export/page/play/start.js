// Gives the page a shape to start from: that of its address or its command line, nothing, a family, or a file.

import { readAddress, writeAddress } from "play/address.js";
import { clearBoard, nextBoard, startWith, takePuzzle } from "play/board.js";
import { answerOf, ask, failureOf, families, isServed, Refusal } from "play/engine.js";
import { Question } from "play/question.js";
import { ANOTHER_SHAPE, file, showSaved } from "play/saving.js";
import { post } from "play/server-engine.js";
import { replaceText } from "play/shape.js";
import { notify, on, sentence, setBound, shapeView, showTab, state } from "play/store.js";
import { element, input, make } from "shared/dom.js";

const FIRST_FAMILY = "grid:2x3";
const LONE_RUMA = 'SowingGraph(\n    rumas: ["R"],\n    pits: [],\n    edges: [],\n)\n';
const LARGEST_FILE = 1_500_000;
/** @type {Record<string, string | undefined>} */
const DESCRIPTIONS = {
  "path:6": "6 pits in a line",
  "cycle:4": "a ring of 4 vertices",
  "star:3x4": "3 spokes of 4 pits",
  "tree:2x3": "2 children, 3 levels",
  "grid:4x5": "4 rows of 5",
  "staircase:4": "a corner of a grid",
  "tournament:6": "an edge for each pair",
  "hypercube:3": "a cube",
  "wheel:8": "a ring round a hub",
  "mancala:6": "a real mancala board",
};

const dialog = /** @type {HTMLDialogElement} */ (element("start-dialog"));
const loading = new Question("start-status");
/** The last family that was chosen. While the text is still that family's, the address only names it. */
let family = { name: "", text: "" };
/** @type {ReturnType<typeof setTimeout> | undefined} */
let addressIsDue;

/** @param {string} text */
async function begin(text) {
  const isChosen = dialog.open;
  if (isChosen && file.name) file.stamp = ANOTHER_SHAPE;
  dialog.close();
  setBound("");
  await replaceText(text);
  shapeView.camera.fit();
  clearBoard();
  if (state.mistake) showTab("draw");
  else if (isChosen && state.tab !== "draw") takePuzzle();
}

/** @param {string} name @param {Ask} asking */
async function beginFamily(name, asking) {
  family = { name, text: await asking("family", { name }) };
  await begin(family.text);
}

function openFile() {
  const chosen = input("file").files?.[0];
  if (!chosen) return;
  /** @param {Failure} failure */
  const explain = (failure) => {
    if (failure.needs === "rumas") element("ruma-choice").hidden = false;
    return undefined;
  };
  loading.run(async (asking) => {
    if (chosen.size > LARGEST_FILE) throw new Refusal({ message: "the page opens files of up to 1.5 MB" });
    const bytes = [...new Uint8Array(await chosen.arrayBuffer())];
    await begin(await asking("open", { name: chosen.name, bytes, rumas: input("rumas").value }));
  }, explain);
}

export function updateAddress() {
  clearTimeout(addressIsDue);
  const { text, board, bound, tab } = state;
  const isInTheFile = text === file.text;
  const source = isInTheFile ? {} : text === family.text ? { shape: family.name } : { text };
  const hasABoard = board.total !== "0" || tab !== "draw";
  return writeAddress({
    ...source,
    board: hasABoard ? board.text : "",
    bound,
    from: isInTheFile ? "" : file.stamp,
  });
}

/** @param {Start} given What the command line gave, which the address overrides. */
async function followAddress(given) {
  let problem = "";
  /** @type {import("play/address.js").Address} */
  let address = {};
  try {
    address = await readAddress();
    if (address.shape !== undefined)
      await beginFamily(address.shape, (question, details) => ask(question, details ?? {}));
  } catch (thrown) {
    problem = thrown instanceof Refusal ? thrown.message : "it is damaged or cut short";
    address = {};
  }
  const hasOwnShape = (address.shape ?? address.text) !== undefined;
  if (hasOwnShape && file.name) file.stamp = address.from ?? ANOTHER_SHAPE;
  const text = address.text ?? given.file?.textWithFlags ?? given.file?.text ?? given.text;
  if (address.shape === undefined && text !== undefined) await begin(text);
  else if (!state.text) await beginFamily(FIRST_FAMILY, (question, details) => ask(question, details ?? {}));

  setBound(address.bound ?? "");
  const board = address.board ?? (hasOwnShape ? undefined : given.board);
  if (board && !state.mistake) {
    await nextBoard.run(async (asking) => startWith(await asking("board", { board })));
    showTab("play");
  }
  if (problem) notify(sentence(`the shape in this link could not be opened: ${problem}`), true);
}

export async function start() {
  try {
    const given = /** @type {Start} */ (isServed ? answerOf(await post("start")) : {});
    if (given.file)
      Object.assign(file, { name: given.file.name, stamp: given.file.stamp, text: given.file.text });
    showSaved();
    await followAddress(given);
  } catch (thrown) {
    notify(sentence(failureOf(thrown).message), true);
  }
  window.onhashchange = () => followAddress({});
  // Browsers limit how often the address may change.
  on(["text", "board", "bound", "tab", "saved"], () => {
    clearTimeout(addressIsDue);
    addressIsDue = setTimeout(updateAddress, 200);
  });
}

element("start").onclick = () => {
  loading.stop();
  input("file").value = input("family").value = input("rumas").value = "";
  element("ruma-choice").hidden = true;
  dialog.showModal();
};
element("start-empty").onclick = async () => {
  showTab("draw");
  await begin(LONE_RUMA);
  input("tool-pit").click();
};
element("family-form").onsubmit = (event) => {
  event.preventDefault();
  loading.run((asking) => beginFamily(input("family").value.trim(), asking));
};
element("ruma-choice").onsubmit = (event) => {
  event.preventDefault();
  openFile();
};
input("file").onchange = openFile;
for (const name of families) {
  const onclick = () => loading.run((asking) => beginFamily(name, asking));
  const description = make("span", { className: "faint" }, DESCRIPTIONS[name] ?? "");
  element("families").append(
    make("button", { onclick }, make("span", { className: "mono" }, name), description),
  );
}
