// The plays from the board, and choosing one on the drawing: first its pit, then its way at each fork.

import { play } from "play/board.js";
import { gesturesByTab } from "play/gestures.js";
import { MoveButtons, NO_MOVES } from "play/move-list.js";
import { addStones } from "play/pits.js";
import { Question } from "play/question.js";
import { on, shapeView, state, stonesOf } from "play/store.js";
import { element, make } from "shared/dom.js";
import { counted, shortened } from "shared/words.js";

const finding = new Question("plays-status");
const buttons = new MoveButtons("plays", play, badgeOf);
/** All the plays, which is null until the library has answered. @type {Plays | null} */
let all = null;
/** The plays that start with what has been chosen so far. @type {Plays | null} */
let candidates = null;
let tool = "sow";

/** Hints put the shortest plays first and the losing ones last. @param {Move} move */
function rank(move) {
  const outcome = state.outcomes[move.board.text];
  if (outcome?.isShortest) return 0;
  return outcome?.isWinning === false ? 2 : 1;
}

/** @param {Move} move */
function badgeOf(move) {
  const outcome = state.outcomes[move.board.text];
  if (!outcome) return "";
  if (!outcome.isWinning) return make("span", { className: "badge loses" }, "loses");
  const left = outcome.fewestMoves === null ? "" : `, ${outcome.fewestMoves} to go`;
  return make("span", { className: "badge" }, `${outcome.isShortest ? "shortest" : "wins"}${left}`);
}

function instruction() {
  if (tool === "add") return "Click a pit to add a stone to it.";
  if (tool === "take") return "Click a pit to take a stone from it.";
  if (candidates !== all)
    return "The way forks here. Click a ringed vertex to go on through it, or choose from the list.";
  if (state.board.total === "0")
    return "The board is empty. Take a puzzle, type a board, add stones, or unplay.";
  if (all?.moves.length === 0)
    return "No pit can be played, so this game is lost. Undo takes a move back, and Hints say which plays lose.";
  return "Click a ringed pit to sow its stones. They must end exactly in a Ruma. Empty every pit to win.";
}

function title() {
  if (!candidates) return "Possible plays";
  const start = candidates.start.map((vertex) => state.shape.drawing.names[vertex]).join(" → ");
  return `Possible plays${start && ` that start ${shortened(start, 60)}`}: ${candidates.moves.length + candidates.omitted}`;
}

function show() {
  const isPlaying = state.tab !== "draw";
  const { start = [], next = [] } = candidates ?? {};
  shapeView.markVertices("next", isPlaying && tool === "sow" ? next : []);
  if (!isPlaying) return;
  shapeView.markVertices("chosen", start.slice(0, 1));
  element("instruction").textContent = instruction();
  element("plays-title").textContent = title();
  const { moves, omitted } = candidates ?? NO_MOVES;
  buttons.restingWalk = start;
  buttons.show({ moves: moves.toSorted((a, b) => rank(a) - rank(b)), omitted });
}

/** @param {Plays | null} plays */
function narrowTo(plays) {
  candidates = plays;
  shapeView.markWalk(plays?.start ?? []);
  show();
}

/** @param {number[]} start */
function choose(start) {
  finding.run(async (ask) => {
    const plays = await ask("plays", { board: state.board.text, start });
    if (plays.moves.length === 1) play(plays.moves[0]);
    else narrowTo(plays);
  });
}

function stopChoosing() {
  if (!all) return;
  finding.stop();
  narrowTo(all);
}

/** @param {number} pit */
function sayWhyNot(pit) {
  const stones = stonesOf(state.board)[pit];
  const noWalk = `no walk of exactly ${counted(stones, "step")} that the rule allows takes it to a Ruma`;
  const reason = stones === "0" ? "it is empty" : noWalk;
  element("instruction").textContent =
    `The pit ${state.shape.drawing.names[pit]} cannot be played: ${reason}.`;
}

/** @param {number} vertex */
function tapVertex(vertex) {
  const isPit = vertex < state.shape.drawing.pitCount;
  if (tool !== "sow") {
    if (isPit) addStones(vertex, tool === "add" ? 1n : -1n);
    return;
  }
  if (!all || !candidates) return;
  if (candidates.next.includes(vertex)) return choose([...candidates.start, vertex]);
  const wasChosen = vertex === candidates.start[0];
  stopChoosing();
  if (!isPit || wasChosen) return;
  if (all.next.includes(vertex)) choose([vertex]);
  else sayWhyNot(vertex);
}

function findPlays() {
  all = candidates = null;
  finding.stop();
  buttons.clear();
  show();
  if (state.tab === "draw") return;
  finding.run(async (ask) => {
    all = candidates = await ask("plays", { board: state.board.text, start: [] });
    show();
    if (all.moves.length === 0 && state.board.total !== "0") {
      element("standing").textContent = `Lost, with ${counted(state.board.total, "stone")} left`;
      element("standing").className = "problem";
    }
  });
}

gesturesByTab.play = gesturesByTab.graph = {
  tapVertex,
  tapElsewhere: stopChoosing,
  press(event) {
    if (event.key === "Escape") stopChoosing();
    return event.key === "Escape";
  },
};
element("stone-tools").onchange = ({ target }) => {
  tool = /** @type {HTMLInputElement} */ (target).value;
  stopChoosing();
  show();
};
on(["board", "tab"], findPlays);
on(["outcomes", "shape"], show);
