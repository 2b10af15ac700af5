// The game graph: the boards round the present one, which are asked for at each step, or the whole of a small game.

import { setBoard } from "play/board.js";
import { Question } from "play/question.js";
import { showAtRest } from "play/sowing.js";
import { on, sentence, setBound, shapeView, state } from "play/store.js";
import { element, input, make } from "shared/dom.js";
import { GraphView, NO_GRAPH } from "shared/graph-view.js";

const canvas = /** @type {HTMLCanvasElement} */ (element("graph"));
export const graph = new GraphView(canvas, (node) => setBoard({ text: textOf(node), total: node.total }));
const fetching = new Question("graph-status");
/** Whether the graph that is drawn, or on its way, is the whole of the present game. */
let hasWhole = false;
/** @type {GraphNode | undefined} */
let previewed;

/** @param {GraphNode} node */
const textOf = (node) => node.stones.join(",");

function markBoards() {
  const { boards, caption } = graph.graph;
  const present = boards.find((node) => textOf(node) === state.board.text);
  graph.select(present, input("hints").checked ? graph.shortestWin(present) : []);
  const absence = caption && !present ? " The present board is not among them." : "";
  element("graph-caption").textContent = caption && `${caption.replace(/\.?$/, ".")}${absence}`;
  element("graph-key").textContent = caption && key();
}

function key() {
  const always =
    "The present board is red. Plays lead down, in the colour of their pit. Click a board to go there.";
  const hasHints = input("hints").checked;
  if (hasWhole) return hasHints ? `${always} The thick line is a shortest win.` : always;
  return hasHints ? always : `${always} Some may lose, which Hints would show.`;
}

/** @param {Ask} ask */
async function markLosingBoards(ask) {
  for (const node of graph.graph.boards) {
    const { isWinning } = await ask("verdict", { board: textOf(node), shortest: false });
    if (!isWinning) graph.lost.add(node);
  }
  graph.redraw();
  element("graph-caption").append(" The dashed boards lose.");
}

/** @param {Failure} failure */
function explain({ message, needs, fitsUpTo }) {
  if (needs === "bound") return [`${sentence(message)} Give a bound on stones to see a part of it.`];
  if (fitsUpTo === undefined) return undefined;
  return [
    `The game is too large to draw whole (${message}). `,
    make("button", { onclick: () => setBound(fitsUpTo) }, `Draw up to ${fitsUpTo} stones`),
  ];
}

function refresh() {
  preview(undefined);
  const wantsWhole = input("whole").checked;
  element("graph-bound").hidden = !wantsWhole;
  if (wantsWhole && hasWhole) return markBoards();
  fetching.stop();
  hasWhole = false;
  graph.draw(NO_GRAPH);
  markBoards();
  if (state.tab !== "graph") return;
  hasWhole = wantsWhole;
  fetching.run(async (ask) => {
    if (wantsWhole) graph.draw(await ask("wholeGraph", { bound: state.bound }));
    else graph.draw(await ask("neighbours", { board: state.board.text }));
    markBoards();
    if (!wantsWhole && input("hints").checked) await markLosingBoards(ask);
  }, explain);
}

/** The drawing of the shape shows the board that the pointer is over. @param {GraphNode | undefined} node */
function preview(node) {
  if (node === previewed) return;
  previewed = node;
  showAtRest();
  document.body.classList.toggle("previewing", node !== undefined);
  if (!node) return;
  shapeView.showStones(node.stones);
  const { plays, unplays } = graph.movesOf(node);
  const isPresent = (/** @type {number} */ index) => graph.graph.boards[index] === graph.selected;
  const edge = plays.find(({ to }) => isPresent(to)) ?? unplays.find(({ from }) => isPresent(from));
  if (edge) shapeView.markWalk(graph.graph.walks[edge.walk].vertices);
}

canvas.addEventListener("pointermove", (event) => {
  const node = graph.boardNear(graph.camera.inFrame(event));
  if (event.pointerType === "mouse") preview(node === graph.selected ? undefined : node);
});
canvas.onpointerleave = () => preview(undefined);
/** @param {KeyboardEvent} event */
canvas.onkeydown = (event) => {
  if (!event.ctrlKey && !event.metaKey && !event.altKey && graph.press(event)) event.preventDefault();
};
graph.camera.connectButtons(element("graph-zoom"));
element("graph-tools").onchange = refresh;
on(["game", "bound"], () => {
  hasWhole = false;
  refresh();
});
on(["board", "tab"], refresh);
input("hints").addEventListener("change", refresh);
