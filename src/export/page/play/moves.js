// The plays and unplays from the board, and choosing a play on the drawing: first its pit, then its way at each fork.

import { play, unplay } from "play/board.js";
import { gesturesByTab } from "play/gestures.js";
import { addStones } from "play/pits.js";
import { Question } from "play/question.js";
import { on, shapeView, state, stonesOf } from "play/store.js";
import { element, make, refill } from "shared/dom.js";
import { counted, shortened, written } from "shared/words.js";

/** A list starts with this many moves, and its button adds as many again. */
const PAGE = 8;
/** A move is listed with the board that it leaves only if there are at most this many pits. */
const MOST_PITS_LISTED = 20;
const NONE = { moves: [], omitted: 0 };

const findingPlays = new Question("plays-status");
const findingUnplays = new Question("unplays-status");
/** Null until the library has answered. @type {MoveList | null} */ let plays = null;
/** @type {MoveList} */ let unplays = NONE;
/** The start of the walk that is being chosen. @type {number[]} */ let chosen = [];
const shown = { plays: PAGE, unplays: PAGE };
let tool = "sow";

const candidates = () =>
  (plays ?? NONE).moves.filter(({ walk }) => chosen.every((vertex, step) => walk.vertices[step] === vertex));
/** The vertices that could come next in the walk, which at first are the pits that can be played. */
const nextVertices = () => [
  ...new Set(candidates().flatMap(({ walk }) => walk.vertices[chosen.length] ?? [])),
];

/** Hints put the shortest plays first and the losing ones last. @param {Move} move */
function rank(move) {
  const outcome = state.outcomes[move.board.text];
  return outcome?.isShortest ? 0 : outcome?.isWinning === false ? 2 : 1;
}

/** @param {Outcome | undefined} outcome */
function badge(outcome) {
  if (!outcome) return "";
  if (!outcome.isWinning) return make("span", { className: "badge loses" }, "loses");
  const left = outcome.fewestMoves === null ? "" : `, ${outcome.fewestMoves} to go`;
  return make("span", { className: "badge" }, `${outcome.isShortest ? "shortest" : "wins"}${left}`);
}

/** @param {"plays" | "unplays"} kind @param {Move[]} moves @param {number} omitted */
function list(kind, moves, omitted) {
  const items = moves.slice(0, shown[kind]).map((move) => {
    const stones = stonesOf(move.board);
    const isReadable = stones.length <= MOST_PITS_LISTED;
    const leaves = isReadable
      ? make("span", { className: "leaves" }, `leaves ${shortened(written(stones), 130)}`)
      : "";
    const mark = kind === "plays" ? badge(state.outcomes[move.board.text]) : "";
    const button = make(
      "button",
      { onclick: () => (kind === "plays" ? play : unplay)(move) },
      mark,
      shortened(move.walk.text, 130),
      leaves,
    );
    button.style.borderLeftColor = move.walk.colour;
    button.onpointermove = () => shapeView.markWalk(move.walk.vertices);
    button.onfocus = () => button.matches(":focus-visible") && shapeView.markWalk(move.walk.vertices);
    button.onpointerleave = button.onblur = () => shapeView.markWalk(chosen);
    return make("li", {}, button);
  });
  const rest = moves.length - items.length;
  const showMore = () => {
    shown[kind] *= 2;
    show();
    element(kind).querySelectorAll("button")[items.length]?.focus();
  };
  const more = rest
    ? [
        make(
          "li",
          {},
          make("button", { className: "more", onclick: showMore }, `Show more of the other ${rest}`),
        ),
      ]
    : [];
  const cut =
    omitted && !rest
      ? [make("li", { className: "faint" }, `The list is cut short: it leaves out ${omitted} more.`)]
      : [];
  refill(element(kind), [...items, ...more, ...cut]);
}

function instruction() {
  if (tool !== "sow")
    return `Click a pit to ${tool === "add" ? "add a stone to it" : "take a stone from it"}.`;
  if (chosen.length > 0)
    return "That pit has several walks. Click the next vertex on your way, or choose from the list.";
  if (state.board.total === "0")
    return "The board is empty. Take a puzzle, type a board, add stones, or unplay.";
  if (plays?.moves.length === 0) return "No pit can be played, so this game is lost. Undo takes a move back.";
  return "Click a ringed pit to sow its stones. They must end exactly in a Ruma. Empty every pit to win.";
}

function show() {
  const isPlaying = state.tab !== "draw";
  shapeView.markVertices("next", isPlaying && tool === "sow" ? nextVertices() : []);
  if (!isPlaying) return;
  shapeView.markVertices("chosen", chosen.slice(0, 1));
  element("instruction").textContent = instruction();
  const from = chosen.length ? ` from ${state.shape.drawing.names[chosen[0]]}` : "";
  element("plays-title").textContent = plays
    ? `Plays${from}: ${candidates().length + (from ? 0 : plays.omitted)}`
    : "Plays";
  list(
    "plays",
    candidates().sort((a, b) => rank(a) - rank(b)),
    plays?.omitted ?? 0,
  );
  list("unplays", unplays.moves, unplays.omitted);
}

/** @param {number[]} start */
function choose(start) {
  chosen = start;
  // The user is asked only where the walks part.
  while (chosen.length > 0 && candidates().length > 1 && nextVertices().length === 1)
    chosen.push(nextVertices()[0]);
  if (chosen.length > 0 && candidates().length === 1) return play(candidates()[0]);
  shapeView.markWalk(chosen);
  show();
}

/** @param {number} vertex */
function tapVertex(vertex) {
  const { names, pitCount } = state.shape.drawing;
  if (tool !== "sow") return void (vertex < pitCount && addStones(vertex, tool === "add" ? 1n : -1n));
  if (nextVertices().includes(vertex)) return choose([...chosen, vertex]);
  const wasChoosing = chosen[0];
  choose([]);
  if (!plays || vertex >= pitCount || vertex === wasChoosing) return;
  if (nextVertices().includes(vertex)) return choose([vertex]);
  const stones = stonesOf(state.board)[vertex];
  const reason =
    stones === "0"
      ? "is empty"
      : `cannot be played: no walk of exactly ${counted(stones, "step")} that the rule allows takes it to a Ruma`;
  element("instruction").textContent = `The pit ${names[vertex]} ${reason}.`;
}

function findUnplays() {
  unplays = NONE;
  findingUnplays.stop();
  element("unplay-bound").hidden ||= document.activeElement?.closest("#unplay-bound") === null;
  if (state.tab === "draw" || !element("unplay-section").hasAttribute("open")) return;
  /** @param {Failure} failure */
  const explain = (failure) => void (element("unplay-bound").hidden &&= failure.needs !== "bound");
  findingUnplays.run(async (ask) => {
    const found = await ask("unplays", { board: state.board.text, bound: state.bound });
    unplays = found;
    element("unplay-bound").hidden = !found.isBounded;
    list("unplays", found.moves, found.omitted);
    if (found.moves.length === 0)
      element("unplays").append(make("li", { className: "faint" }, "There is no unplay."));
  }, explain);
}

function findMoves() {
  plays = null;
  chosen = [];
  shown.plays = shown.unplays = PAGE;
  findingPlays.stop();
  findUnplays();
  show();
  if (state.tab === "draw") return;
  findingPlays.run(async (ask) => {
    plays = await ask("plays", { board: state.board.text });
    show();
  });
}

gesturesByTab.play = gesturesByTab.graph = {
  tapVertex,
  tapElsewhere: () => choose([]),
  press(event) {
    if (event.key === "Escape") choose([]);
    return event.key === "Escape";
  },
};
element("stone-tools").onchange = ({ target }) => {
  tool = /** @type {HTMLInputElement} */ (target).value;
  choose([]);
};
element("unplay-section").ontoggle = findUnplays;
on(["board", "tab"], findMoves);
on(["bound"], findUnplays);
on(["outcomes", "shape"], show);
