// A list of plays or unplays as buttons. Pointing at one shows its walk on the drawing.

import { shapeView, stonesOf } from "play/store.js";
import { element, make, refill } from "shared/dom.js";
import { shortened, written } from "shared/words.js";

/** A list starts with this many moves, and its last button doubles that. */
const FIRST_LENGTH = 8;
/** A move is listed with the board that it leaves only if there are at most this many pits. */
const MOST_PITS_LISTED = 20;
/** @type {MoveList} */
export const NO_MOVES = { moves: [], omitted: 0 };

export class MoveButtons {
  length = FIRST_LENGTH;
  /** The walk that the drawing shows while no move is pointed at. @type {number[]} */
  restingWalk = [];

  /** @param {string} id @param {(move: Move) => void} onPick @param {(move: Move) => Node | string} badgeOf */
  constructor(id, onPick, badgeOf = () => "") {
    this.list = element(id);
    this.onPick = onPick;
    this.badgeOf = badgeOf;
  }

  clear() {
    this.length = FIRST_LENGTH;
    this.show(NO_MOVES);
  }

  /** @param {MoveList} found */
  show({ moves, omitted }) {
    const items = moves.slice(0, this.length).map((move) => make("li", {}, this.buttonFor(move)));
    const rest = moves.length - items.length;
    const showMore = () => {
      const firstNew = this.length;
      this.length *= 2;
      this.show({ moves, omitted });
      this.list.querySelectorAll("button")[firstNew]?.focus();
    };
    if (rest > 0) {
      const more = make(
        "button",
        { className: "more", onclick: showMore },
        `Show more of the other ${rest + omitted}`,
      );
      items.push(make("li", {}, more));
    } else if (omitted > 0) {
      items.push(make("li", { className: "faint" }, `The list is cut short: it leaves out ${omitted} more.`));
    }
    refill(this.list, items);
  }

  /** @param {Move} move */
  buttonFor(move) {
    const button = make(
      "button",
      { onclick: () => this.onPick(move) },
      this.badgeOf(move),
      shortened(move.walk.text, 130),
    );
    const stones = stonesOf(move.board);
    if (stones.length <= MOST_PITS_LISTED) {
      button.append(make("span", { className: "leaves" }, `leaves ${shortened(written(stones), 130)}`));
    }
    button.style.setProperty("--colour-in-the-graph", move.walk.colour);
    button.onpointermove = () => shapeView.markWalk(move.walk.vertices);
    button.onfocus = () => {
      if (button.matches(":focus-visible")) shapeView.markWalk(move.walk.vertices);
    };
    button.onpointerleave = button.onblur = () => shapeView.markWalk(this.restingWalk);
    return button;
  }
}
