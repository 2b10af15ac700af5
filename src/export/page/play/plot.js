// Shows the winning boards by their totals of stones: as a plot, as a table, and as a strip of the totals that are reached.

import { make, makeSvg } from "shared/dom.js";
import { counted, shortened } from "shared/words.js";

const WIDTH = 320;
const HEIGHT = 180;
const MARGIN = { left: 42, right: 16, top: 20, bottom: 32 };
/** The strip has a square for each number up to this one, and any later totals are listed. */
const LAST_SQUARE = 199;
const MOST_LISTED_TOTALS = 100;

/** Round numbers from 0 to `most`, of which there are at most six. @param {number} most */
function ticksUpTo(most) {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, most / 5)));
  const step = power * ([1, 2, 5].find((factor) => most / (power * factor) <= 5) ?? 10);
  return Array.from({ length: Math.floor(most / step) + 1 }, (_, number) => number * step);
}

/** @param {number} exponent */
const powerOfTen = (exponent) =>
  exponent <= 3
    ? String(10 ** exponent)
    : `10${[...String(exponent)].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]).join("")}`;

/**
 * An axis for some numbers, which places each as a share of its length.
 * @param {string[]} numbers @param {boolean} isLog
 */
function axisFor(numbers, isLog) {
  // A number may be too long for floating point, but its logarithm is not.
  const logarithm = (/** @type {string} */ digits) =>
    Math.max(0, digits.length + Math.log10(Number(`0.${digits}`)));
  const scaled = isLog ? logarithm : Number;
  const end = Math.ceil(Math.max(1, ...numbers.map(scaled)));
  return {
    shareOf: (/** @type {string} */ number) => scaled(number) / end,
    ticks: ticksUpTo(end).map((tick) => ({
      share: tick / end,
      label: isLog ? powerOfTen(tick) : String(tick),
    })),
    note: isLog ? " (log scale)" : "",
  };
}

/** Large counts get a log scale, and so do totals that are far apart, as a cycle's are. @param {ByStones} byStones */
export function plotByStones({ rows }) {
  const [totals, counts] = [rows.map((row) => row.stones), rows.map((row) => row.boards)];
  const across = axisFor(totals, Number(totals.at(-1)) > 1000 * rows.length);
  const up = axisFor(counts, Math.max(...counts.map(Number)) > 500);
  /** @param {number} share */
  const x = (share) => MARGIN.left + share * (WIDTH - MARGIN.left - MARGIN.right);
  /** @param {number} share */
  const y = (share) => HEIGHT - MARGIN.bottom - share * (HEIGHT - MARGIN.top - MARGIN.bottom);
  /** @param {string} text @param {Point} at @param {"start" | "middle" | "end"} anchor */
  const write = (text, at, anchor) =>
    plot.append(makeSvg("text", { x: at[0], y: at[1], "text-anchor": anchor }, text));

  const plot = makeSvg("svg", {
    viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
    role: "img",
    "aria-label": "Winning boards by stones",
  });
  write(`winning boards${up.note}`, [0, 10], "start");
  write(`stones${across.note}`, [x(1), HEIGHT - 2], "end");
  for (const { share, label } of up.ticks) {
    plot.append(makeSvg("line", { x1: x(0), x2: x(1), y1: y(share), y2: y(share) }));
    write(label, [x(0) - 8, y(share) + 4], "end");
  }
  for (const { share, label } of across.ticks) write(label, [x(share), y(0) + 16], "middle");
  for (const { stones, boards } of rows) {
    const title = makeSvg("title", {}, `${counted(boards, "board")} with ${counted(stones, "stone")}`);
    const dot = { cx: x(across.shareOf(stones)), cy: y(up.shareOf(boards)), r: rows.length > 60 ? 1.8 : 3 };
    plot.append(makeSvg("circle", dot, title));
  }
  return plot;
}

/** @param {ByStones} byStones */
export function tableByStones({ rows, omitted }) {
  const lines = rows.map(({ stones, boards }) => `${stones} ${boards}`).join("\n");
  const cut = omitted ? ` (the plot and this list leave out the last ${counted(omitted, "total")})` : "";
  return make(
    "details",
    {},
    make("summary", {}, `Stones and boards, as numbers${cut}`),
    make(
      "p",
      { className: "faint" },
      "Each line has a total of stones, and then its number of winning boards.",
    ),
    make("pre", { id: "by-stones" }, lines),
  );
}

/** @param {ByStones} byStones */
export function stripOfTotals({ rows, omitted, bound }) {
  const reached = new Set(rows.map((row) => row.stones));
  const last = Math.min(LAST_SQUARE, Number(bound));
  const strip = make("div", { className: "strip" });
  for (let total = 0; total <= last; total++) {
    const isReached = reached.has(String(total));
    strip.append(
      make(isReached ? "b" : "s", { title: isReached ? "reached" : "not reached" }, String(total)),
    );
  }
  const later = [...reached].filter((total) => Number(total) > last);
  const listed = later.slice(0, MOST_LISTED_TOTALS).map((total) => shortened(total, 30));
  const more = later.length - listed.length + omitted;
  return [
    make("h2", {}, "Totals that are reached"),
    make("p", { className: "faint" }, "A number is shaded if some winning board has that many stones."),
    strip,
    later.length
      ? make(
          "p",
          { className: "faint" },
          `Then come ${listed.join(", ")}${more ? `, and ${more} more` : ""}.`,
        )
      : "",
  ];
}
