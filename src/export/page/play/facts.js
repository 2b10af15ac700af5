// What the library says of the shape: whether its game is finite, how many boards win, and their congruences.

import { plotByStones, stripOfTotals, tableByStones } from "play/plot.js";
import { pause, Question } from "play/question.js";
import { on, shapeView, state } from "play/store.js";
import { element, input, make } from "shared/dom.js";
import { counted, shortened } from "shared/words.js";

/** Milliseconds to wait after a change, since another often follows at once. */
const SETTLING = 60;
/**
 * The wait after a change that broke off a slow count. Chromium lets a cancelled worker run on for two seconds, so counts
 * that were started at every change would pile up and slow the page.
 */
const SETTLING_AFTER_A_SLOW_COUNT = 800;
/** Without a bound, a cycle's totals are shown up to this one. */
const LAST_TOTAL_OF_A_CYCLE = "99";

const counting = new Question("count-status");
const findingCongruences = new Question("congruence-status");
/** The questions are put only while their tab is open. These say whether they have been put for the present game. */
const isAsked = { count: false, congruences: false };
/** The pits of the congruence that is lit on the drawing. @type {number[]} */
let litPits = [];

/** Whether a count has started, and none has finished since. */
let isCountSlow = false;

function showFiniteness() {
  const { witness, drawing, dependenceOnRule, name } = state.shape;
  const cycle = witness ? [...witness, witness[0]] : [];
  const names = shortened(cycle.map((vertex) => drawing.names[vertex]).join(" → "), 200);
  element("finiteness").textContent = witness ? "The game is infinite." : "The game is finite.";
  element("witness").textContent = witness
    ? `Infinitely many boards win, because of the cycle in red: ${names}.`
    : "";
  element("dependence").textContent = dependenceOnRule;
  input("bound").placeholder = witness ? "a number" : "any";
  document.title = name ? `${name} · sowing` : "sowing";
  if (state.tab === "draw") {
    shapeView.showStones(null);
    shapeView.markWalk(state.mistake ? [] : cycle);
  }
  shapeView.markVertices("lit", state.tab === "draw" ? litPits : []);
}

function forgetCount() {
  counting.stop();
  isAsked.count = false;
  for (const id of ["count", "completeness", "plot", "totals"]) element(id).replaceChildren();
}

function forgetCongruences() {
  findingCongruences.stop();
  isAsked.congruences = false;
  litPits = [];
  element("congruences").replaceChildren();
}

/** @param {Ask} ask @param {AbortSignal} signal */
async function count(ask, signal) {
  const { bound, shape } = state;
  const needsABound = shape.witness !== null && !bound.trim();
  if (needsABound)
    element("completeness").textContent =
      "Give a bound on stones, to count the winning boards and see which totals they reach.";
  await pause(isCountSlow ? SETTLING_AFTER_A_SLOW_COUNT : SETTLING, signal);
  if (needsABound) {
    if (shape.isCycle)
      element("totals").replaceChildren(
        ...stripOfTotals(await ask("byStones", { bound: LAST_TOTAL_OF_A_CYCLE })),
      );
    return;
  }
  isCountSlow = true;
  const { boards, isComplete } = await ask("count", { bound });
  element("count").replaceChildren(
    make("strong", { className: "mono" }, boards),
    ` winning board${boards === "1" ? "" : "s"}`,
  );
  element("completeness").textContent = isComplete
    ? "That is all of them, including the empty board."
    : `This count is cut short: it leaves out the winning boards with more than ${bound.trim()} stones.`;
  const byStones = await ask("byStones", { bound });
  isCountSlow = false;
  element("plot").replaceChildren(plotByStones(byStones), tableByStones(byStones));
  if (shape.witness) element("totals").replaceChildren(...stripOfTotals(byStones));
}

/** @param {Ask} ask @param {AbortSignal} signal */
async function findCongruences(ask, signal) {
  await pause(SETTLING, signal);
  const { order, areExhaustive, list, omitted } = await ask("congruences");
  const buttons = list.map(({ text, pits }) => {
    const button = make("button", { ariaPressed: "false" }, text);
    button.onclick = () => {
      litPits = litPits === pits ? [] : pits;
      for (const other of buttons) other.ariaPressed = String(other === button && litPits === pits);
      showFiniteness();
    };
    return button;
  });
  const summary = list.length
    ? `Every winning board obeys these. Choose one to see its pits. They sort the boards into ${shortened(order, 60)} classes.`
    : "The plays obey no congruence.";
  element("congruences").replaceChildren(
    make(
      "p",
      { className: "faint" },
      summary,
      areExhaustive ? "" : " With cycles, the winning boards may obey more.",
    ),
    make("ul", { className: "moves" }, ...buttons.map((button) => make("li", {}, button))),
    omitted
      ? make("p", { className: "faint" }, `This list leaves out ${counted(omitted, "more congruence")}.`)
      : "",
  );
}

function askWhatIsMissing() {
  if (state.tab !== "draw") {
    // Work that no one can see would only slow the game down.
    if (counting.isWorking()) forgetCount();
    if (findingCongruences.isWorking()) forgetCongruences();
    return;
  }
  if (!state.shape.text) return;
  if (!isAsked.count) counting.run(count);
  if (!isAsked.congruences) findingCongruences.run(findCongruences);
  isAsked.count = isAsked.congruences = true;
}

on(["game", "bound"], forgetCount);
on(["game"], forgetCongruences);
on(["shape", "tab"], showFiniteness);
on(["shape", "tab", "bound"], askWhatIsMissing);
