// The page of one game graph: the selected board beside the graph, and the controls that change it.

import { element, input, isTyping, make, pageData, refill } from "shared/dom.js";
import { GraphView } from "shared/graph-view.js";
import { ShapeView } from "shared/shape-view.js";
import { counted, written } from "shared/words.js";

/** @type {{shape: ShapeForm, game: GraphForm}} */
const { shape, game } = pageData();
export const graph = new GraphView(/** @type {HTMLCanvasElement} */ (element("graph")), select);
const shapeView = new ShapeView(element("shape"), 0.8);
/** @type {GraphNode[]} */
const visited = [];

/** @param {GraphNode | undefined} board */
function select(board) {
  if (board && graph.selected && board !== graph.selected) visited.push(graph.selected);
  show(board);
}

/** @param {GraphNode | undefined} board */
function show(board) {
  if (!board) return;
  const win = graph.shortestWin(board);
  graph.select(board, win);
  shapeView.showStones(board.stones);
  markWalk(win[0]);
  if (win[0]) shapeView.camera.reveal(shapeView.centres[game.walks[win[0].walk].vertices[0]]);

  element("board").textContent = written(board.stones);
  element("facts").textContent = factsOf(board, win);
  element("not-found").textContent = "";
  element("next").ariaDisabled = String(win.length === 0);
  element("back").ariaDisabled = String(visited.length === 0);
  listMoves(element("plays"), graph.movesOf(board).plays, "to");
  listMoves(element("unplays"), graph.movesOf(board).unplays, "from");
  history.replaceState(null, "", `#board=${board.stones.join(",")}`);
}

/** @param {GraphNode} board @param {GraphEdge[]} win */
function factsOf(board, win) {
  if (!board.moves) return "The board is empty: the game is won.";
  const facts = `${counted(board.total, "stone")}, wins in ${counted(board.moves, "move")}.`;
  if (win.length === board.moves) return facts;
  const when = win.length === 0 ? "at once" : `after ${counted(win.length, "move")}`;
  return `${facts} This shortest win leaves the boards that are drawn ${when}, since they all have the given pits.`;
}

/** @param {GraphEdge | undefined} edge */
function markWalk(edge) {
  shapeView.markWalk(edge ? game.walks[edge.walk].vertices : []);
}

/** @param {HTMLElement} list @param {GraphEdge[]} edges @param {"from" | "to"} farEnd */
function listMoves(list, edges, farEnd) {
  const items = edges.map((edge) => {
    const walk = game.walks[edge.walk];
    const board = game.boards[edge[farEnd]];
    const badge =
      farEnd === "to" && graph.isShortest(edge) ? make("span", { className: "badge" }, "shortest") : "";
    const leaves = make("span", { className: "leaves" }, `leaves ${written(board.stones)}`);
    const button = make("button", { onclick: () => select(board) }, badge, walk.text, leaves);
    button.style.borderLeftColor = walk.colour;
    button.onpointerenter = button.onfocus = () => markWalk(edge);
    button.onpointerleave = button.onblur = () => markWalk(graph.marked[0]);
    return make("li", {}, button);
  });
  refill(list, items, element("graph"));
}

/** Goes to the board with the numbers in a text, or says why it cannot. @param {string} text */
function goTo(text) {
  const stones = text.split(/[\s,()[\]]+/).filter(Boolean);
  if (stones.length !== shape.pitCount || !stones.every((number) => /^\d+$/.test(number))) {
    element("not-found").textContent =
      `A board is ${counted(shape.pitCount, "whole number")}, one for each pit.`;
    return;
  }
  const wanted = written(stones.map((number) => String(BigInt(number))));
  const board = game.boards.find((drawn) => written(drawn.stones) === wanted);
  select(board);
  if (!board) element("not-found").textContent = `${wanted} is not among the boards that are drawn.`;
}

function followTheAddress() {
  const board = new URLSearchParams(location.hash.slice(1)).get("board");
  if (!graph.selected) show(game.boards.at(-1));
  if (board !== null) goTo(board);
}

const next = () => select(game.boards[graph.marked[0]?.to]);
const back = () => show(visited.pop());
/** @type {Record<string, (() => void) | undefined>} */
const KEYS = { n: next, b: back };

element("next").onclick = next;
element("back").onclick = back;
element("find").onsubmit = (event) => {
  event.preventDefault();
  goTo(input("typed").value);
};
document.onkeydown = (event) => {
  if (isTyping(event) || event.ctrlKey || event.metaKey || event.altKey) return;
  const action = KEYS[event.key.toLowerCase()];
  action?.();
  if (action || graph.press(event)) event.preventDefault();
};
window.onhashchange = followTheAddress;

graph.draw(game);
graph.camera.connectButtons(element("graph-zoom"));
shapeView.draw(shape, false);
shapeView.camera.connectButtons(element("shape-zoom"));
element("facts").textContent = "No winning board has the given pits.";
followTheAddress();
visited.length = 0;
element("back").ariaDisabled = "true";
