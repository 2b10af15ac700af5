// Shows the board's stones on the drawing, and a move as stones that travel along its walk.

import { on, shapeView, state, stonesOf } from "play/store.js";
import { makeSvg } from "shared/dom.js";

/** Milliseconds for one step of a walk, and at most for all of them. */
const STEP = 260;
const WHOLE_WALK = 2200;

/** Rises whenever the drawing is given something else to show, which ends the animation in progress. */
let pictureNumber = 0;

export function showAtRest() {
  pictureNumber += 1;
  shapeView.topLayer.replaceChildren();
  if (state.tab === "draw") return;
  shapeView.showStones(stonesOf(state.board));
  shapeView.markWalk([]);
}

/**
 * The stones leave their pit, and each other number that is shown comes from the move's `drops`.
 * @param {Board} unsown The fuller of the move's two boards.
 * @param {Move} move @param {boolean} isBackwards
 */
export async function sow(unsown, { walk, drops }, isBackwards) {
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  const ownNumber = pictureNumber;
  const vertices = [walk.vertices[0], ...drops.map(([vertex]) => vertex)];
  // `stages[k]` is what the pits hold once `k` stones have been sown.
  const stages = [stonesOf(unsown).with(vertices[0], "0")];
  for (const [vertex, held] of drops) {
    const last = stages[stages.length - 1];
    stages.push(held === null ? last : last.with(vertex, held));
  }
  const steps = drops.map((_, step) => (isBackwards ? drops.length - 1 - step : step));
  shapeView.markWalk(walk.vertices);
  for (const step of steps) {
    shapeView.showStones(stages[isBackwards ? step + 1 : step]);
    await travel(vertices[step], vertices[step + 1], Math.min(STEP, WHOLE_WALK / drops.length), isBackwards);
    if (pictureNumber !== ownNumber) return;
  }
  showAtRest();
}

/** @param {number} from @param {number} to @param {number} duration @param {boolean} isBackwards */
function travel(from, to, duration, isBackwards) {
  const motion = makeSvg("animateMotion", {
    path: shapeView.curve(from, to),
    dur: `${duration}ms`,
    begin: "indefinite",
    fill: "freeze",
  });
  if (isBackwards) {
    for (const [name, value] of Object.entries({ keyPoints: "1;0", keyTimes: "0;1", calcMode: "linear" }))
      motion.setAttribute(name, value);
  }
  shapeView.topLayer.replaceChildren(makeSvg("circle", { class: "stone", r: 8 }, motion));
  motion.beginElement();
  return new Promise((resolve) => setTimeout(resolve, duration));
}

on(["shape", "tab"], showAtRest);
