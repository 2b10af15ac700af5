// The pits in their order on a board, each with its stones to set by hand and a box to mark it as known.

import { nextBoard, setBoard, typeBoard } from "play/board.js";
import { on, pitNames, sentence, shapeView, state, stonesOf } from "play/store.js";
import { element, make } from "shared/dom.js";
import { shortened } from "shared/words.js";

/** @type {{stones: HTMLInputElement, known: HTMLInputElement}[]} */
let fields = [];

const knownPits = () => fields.flatMap(({ known }, pit) => (known.checked ? [pit] : []));
const typedBoard = () => fields.map(({ stones }) => stones.value.trim() || "0").join(",");

/** The fields change at once, so that quick clicks add up even before the library has answered. @param {number} pit @param {bigint} change */
export function addStones(pit, change) {
  const { stones } = fields[pit];
  const sum = BigInt(/^\d+$/.test(stones.value) ? stones.value : stonesOf(state.board)[pit]) + change;
  if (sum < 0n) return;
  stones.value = String(sum);
  typeBoard(typedBoard());
}

function build() {
  fields = [];
  /** @type {HTMLElement[]} */
  const rows = pitNames().map((name) => {
    const stones = make("input", {
      inputMode: "numeric",
      ariaLabel: `Stones in ${name}`,
      onchange: () => typeBoard(typedBoard()),
    });
    const known = make("input", { type: "checkbox", ariaLabel: `${name} is known`, onchange: changeKnown });
    stones.oninput = () => {
      known.checked = true;
      changeKnown();
    };
    fields.push({ stones, known });
    return make("div", {}, make("label", { title: name }, known, shortened(name, 9)), stones);
  });
  element("pits").replaceChildren(...rows);
  element("order").textContent = shortened(pitNames().join(", "), 120);
  showStones();
}

function showStones() {
  const stones = stonesOf(state.board);
  fields.forEach((field, pit) => {
    if (field.stones.value !== stones[pit]) field.stones.value = stones[pit] ?? "0";
  });
}

function markKnown() {
  shapeView.markVertices("known", state.tab === "draw" ? [] : knownPits());
}

function changeKnown() {
  nextBoard.stop();
  element("fill-remark").replaceChildren();
  markKnown();
}

function fillIn() {
  const details = { board: typedBoard(), known: knownPits() };
  element("fill-remark").textContent = details.known.length
    ? ""
    : "First tick the pits whose stones are known.";
  if (details.known.length === 0) return;
  nextBoard.run(async (ask) => {
    const { board, isLeast, obstacle } = await ask("fill", details);
    const found = isLeast
      ? "This is a winning board with the fewest stones that fits the known pits."
      : "This winning board fits the known pits. The search met a limit, so a smaller one may exist.";
    if (board) setBoard(board);
    element("fill-remark").textContent = board
      ? found
      : sentence(`no winning board fits the known pits: ${obstacle}`);
  });
}

element("fill").onclick = fillIn;
on(["game"], build);
on(["board"], showStones);
on(["board"], () => element("fill-remark").replaceChildren());
on(["shape", "tab"], markKnown);
