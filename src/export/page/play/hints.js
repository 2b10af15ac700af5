// With hints on: whether the board still wins, why not if it does not, and which plays keep the win.

import { Question } from "play/question.js";
import { announce, on, shapeView, state } from "play/store.js";
import { element, input } from "shared/dom.js";
import { counted } from "shared/words.js";

const deciding = new Question("hint-status");

/** @param {Verdict} verdict */
function inWords({ isWinning, fewestMoves, movesFound, reason }) {
  if (!isWinning) return `This board cannot be won: ${reason ?? "every way of playing it gets stuck"}.`;
  if (fewestMoves === 0) return "";
  if (fewestMoves !== null) return `This board wins, in ${counted(fewestMoves, "move")} and no fewer.`;
  return `This board wins, in ${counted(String(movesFound), "move")}. Fewer may do.`;
}

/** @param {Verdict | null} verdict */
function showVerdict(verdict) {
  element("hint").textContent = verdict ? inWords(verdict) : "";
  element("hint").className = verdict?.isWinning ? "good" : "problem";
  shapeView.markVertices("blamed", verdict?.blamed ?? []);
}

/** @param {Record<string, Outcome | undefined>} outcomes */
function showOutcomes(outcomes) {
  state.outcomes = outcomes;
  announce("outcomes");
}

/** Any win is asked for first, since proving one shortest can take far longer. @param {Ask} ask */
async function decide(ask) {
  const board = state.board.text;
  const verdict = await ask("verdict", { board, shortest: false });
  showVerdict(verdict);
  const outcomes = await ask("outcomes", { board, shortest: false });
  showOutcomes(outcomes.byBoard);
  if (verdict.isWinning && verdict.fewestMoves === null)
    showVerdict(await ask("verdict", { board, shortest: true }));
  if (!outcomes.isSettled) showOutcomes((await ask("outcomes", { board, shortest: true })).byBoard);
}

function refresh() {
  deciding.stop();
  showVerdict(null);
  showOutcomes({});
  if (input("hints").checked && state.tab !== "draw") deciding.run(decide);
}

input("hints").checked = false;
input("hints").onchange = refresh;
on(["board", "tab", "shape"], refresh);
