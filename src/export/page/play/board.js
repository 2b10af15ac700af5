// The board in play, the boards before it, and the ways to set one: typed, as a puzzle, or by replaying a win.

import { pause, Question } from "play/question.js";
import { showAtRest, sow } from "play/sowing.js";
import { announce, on, pitNames, state, stonesOf } from "play/store.js";
import { element, input } from "shared/dom.js";
import { counted } from "shared/words.js";

/** Milliseconds between the moves of a replay. */
const BETWEEN_MOVES = 350;

/** Each earlier board, with the play that was made from it if the next board came by one. @type {{board: Board, play?: Move}[]} */
let past = [];
/** The names that the pits had when the board was last set. @type {string[]} */
let namesOfBoard = [];
/** Whatever is working out the next board. Any other change of board cancels it. */
export const nextBoard = new Question("board-status");

/** @param {Board} board @param {string} remark */
function show(board, remark = "") {
  state.board = board;
  namesOfBoard = pitNames();
  input("board").value = stonesOf(board).join(", ");
  element("undo-move").ariaDisabled = String(past.length === 0);
  element("replay").ariaDisabled = String(playsMade().length === 0);
  element("remark").textContent = remark;
  const isWon = board.total === "0" && playsMade().length > 0;
  element("standing").className = isWon ? "won" : "";
  element("standing").textContent = isWon
    ? `Won, in ${counted(playsMade().length, "move")}!`
    : `${counted(board.total, "stone")}${playsMade().length ? `, after ${counted(playsMade().length, "move")}` : ""}`;
  showAtRest();
  announce("board");
}

/** The plays since the board was last set or unplayed, each with the board before it. */
function playsMade() {
  return past.slice(past.findLastIndex((step) => !step.play) + 1);
}

/** @param {Board} board @param {string} remark */
export function setBoard(board, remark = "") {
  nextBoard.stop();
  past.push({ board: state.board });
  show(board, remark);
}

/** @param {Move} move @param {string} remark */
function advance(move, remark = "") {
  const before = state.board;
  past.push({ board: before, play: move });
  show(move.board, remark);
  return sow(before, move, false);
}

/** @param {Move} move */
export function play(move) {
  nextBoard.stop();
  advance(move);
}

/** @param {Move} move */
export function unplay(move) {
  setBoard(move.board);
  sow(move.board, move, true);
}

export function undoMove() {
  nextBoard.stop();
  const step = past.pop();
  if (step) show(step.board);
}

/** Sets the board that a text describes, or shows why it describes none. @param {string} text */
export function typeBoard(text) {
  return nextBoard.run(async (ask) => setBoard(await ask("board", { board: text })));
}

/** @param {typeof setBoard} take How the puzzle replaces the present board. */
export function takePuzzle(take = startWith) {
  const details = { bound: input("puzzle-stones").value, seed: Math.floor(Math.random() * 2 ** 32) };
  return nextBoard.run(
    async (ask) => take(await ask("puzzle", details), "This board can be won. Can you empty it?"),
    (failure) =>
      failure.needs === "bound"
        ? ["The game is infinite, so a puzzle needs a bound on its stones."]
        : undefined,
  );
}

/** @param {Move[]} moves @param {string} remark @param {AbortSignal} signal */
async function playThrough(moves, remark, signal) {
  nextBoard.progress.textContent = "Playing the moves…";
  for (const move of moves) {
    await pause(BETWEEN_MOVES, signal);
    await advance(move, remark);
  }
}

function showAWin() {
  nextBoard.run(async (ask, signal) => {
    const win = await ask("win", { board: state.board.text });
    if (!win) return show(state.board, "This board cannot be won. Turn on the hints to see why.");
    const length = counted(win.moves.length + win.omitted, "move");
    const kind = win.isShortest ? `A shortest win, of ${length}.` : `A win of ${length}. Fewer may do.`;
    await playThrough(
      win.moves,
      win.omitted ? `${kind} Only the first ${win.moves.length} are shown.` : kind,
      signal,
    );
  });
}

function replay() {
  const steps = playsMade();
  if (steps.length === 0) return;
  const earlier = past.slice(0, -steps.length);
  nextBoard.run((_, signal) => {
    past = [...earlier];
    show(steps[0].board);
    return playThrough(
      steps.flatMap((step) => step.play ?? []),
      "",
      signal,
    );
  });
}

/** When the shape changes, each pit that remains keeps its stones, and so does one that was only renamed. */
function carryOver() {
  const [names, before] = [pitNames(), stonesOf(state.board)];
  const held = new Map(before.map((count, pit) => [namesOfBoard[pit], count]));
  const newNames = names.filter((name) => !held.has(name));
  const isRenaming = newNames.length === 1 && names.length === before.length;
  const stones = isRenaming ? before : names.map((name) => held.get(name) ?? "0");
  startWith({
    text: stones.join(","),
    total: String(stones.reduce((sum, number) => sum + BigInt(number), 0n)),
  });
}

/** Sets a board, and forgets those before it. @param {Board} board @param {string} remark */
export function startWith(board, remark = "") {
  nextBoard.stop();
  past = [];
  show(board, remark);
}

export const clearBoard = () =>
  startWith({
    text: pitNames()
      .map(() => "0")
      .join(","),
    total: "0",
  });

/** @param {string} id @param {() => void} action */
function onSubmit(id, action) {
  element(id).onsubmit = (event) => {
    event.preventDefault();
    action();
  };
}

onSubmit("board-form", () => typeBoard(input("board").value));
onSubmit("puzzle-form", () => takePuzzle(setBoard));
element("undo-move").onclick = undoMove;
element("show-win").onclick = showAWin;
element("replay").onclick = replay;
on(["game"], carryOver);
on(["tab"], () => state.tab === "draw" && nextBoard.stop());
