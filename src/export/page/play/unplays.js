// The unplays from the board, which are asked for only while their section is open.

import { unplay } from "play/board.js";
import { MoveButtons } from "play/move-list.js";
import { Question } from "play/question.js";
import { on, state } from "play/store.js";
import { element, make } from "shared/dom.js";

const finding = new Question("unplays-status");
const buttons = new MoveButtons("unplays", unplay);
const boundField = element("unplay-bound");

/** @param {Failure} failure */
function offerTheBound(failure) {
  // If a bound was typed, the failure may be a mistake in it.
  boundField.hidden = failure.needs !== "bound" && !state.bound;
  return undefined;
}

function findUnplays() {
  finding.stop();
  buttons.clear();
  if (state.tab === "draw" || !element("unplay-section").hasAttribute("open")) return;
  finding.run(async (ask) => {
    const found = await ask("unplays", { board: state.board.text, bound: state.bound });
    boundField.hidden = !found.isBounded;
    buttons.show(found);
    if (found.moves.length === 0) buttons.list.append(make("li", { className: "faint" }, "There is none."));
  }, offerTheBound);
}

element("unplay-section").ontoggle = findUnplays;
on(["board", "tab", "bound"], findUnplays);
