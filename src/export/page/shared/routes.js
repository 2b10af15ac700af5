// The curve that an edge takes between two vertices, as the `d` of an SVG path.

import { distance } from "shared/camera.js";

export const RADIUS = 27;
/** How far the middle of an edge stands aside when the opposite edge is drawn too. */
const BESIDE_THE_OPPOSITE = 9;

/**
 * @param {Point[]} centres @param {number} from @param {number} to
 * @param {boolean} isSquare Whether the vertex at the end is square, and so reaches further at its corners.
 * @param {boolean} hasOpposite
 */
export function route(centres, from, to, isSquare, hasOpposite) {
  const [start, end] = [centres[from], centres[to]];
  if (from === to) return selfLoop(start);
  const length = Math.max(1, distance(start, end));
  const normal = [(end[1] - start[1]) / length, (start[0] - end[0]) / length];
  const obstacles = centres.filter(
    (centre, vertex) =>
      vertex !== from && vertex !== to && distanceToSegment(centre, start, end) < RADIUS + 4,
  );
  let aside = hasOpposite ? BESIDE_THE_OPPOSITE : 0;
  if (obstacles.length > 0) {
    // A longer edge bends further, so that edges over the same vertices stay apart.
    aside = RADIUS + 0.11 * length;
    const offsets = obstacles.map(([x, y]) => (x - start[0]) * normal[0] + (y - start[1]) * normal[1]);
    const isClearerOnTheOtherSide = Math.max(...offsets) + Math.min(...offsets) > 1;
    if (isClearerOnTheOtherSide && !hasOpposite) aside = -aside;
  }
  const control = /** @type {Point} */ (
    [0, 1].map((axis) => (start[axis] + end[axis]) / 2 + 2 * aside * normal[axis])
  );
  return `M${rim(start, control, false, 0)} Q${control} ${rim(end, control, isSquare, 2)}`;
}

/** @param {Point} centre */
function selfLoop(centre) {
  const [left, right] = [-32, 32].map(
    (side) => /** @type {Point} */ ([centre[0] + side, centre[1] - 2.5 * RADIUS]),
  );
  return `M${rim(centre, right, false, 0)} C${right} ${left} ${rim(centre, left, false, 3)}`;
}

/**
 * Where the line from a vertex's centre towards a point leaves the vertex, plus a gap.
 * @param {Point} centre @param {Point} towards @param {boolean} isSquare @param {number} gap
 */
function rim(centre, towards, isSquare, gap) {
  const length = Math.max(1, distance(centre, towards));
  const [dx, dy] = [(towards[0] - centre[0]) / length, (towards[1] - centre[1]) / length];
  const reach = isSquare ? (RADIUS - 2) / Math.max(Math.abs(dx), Math.abs(dy), 0.78) : RADIUS;
  return [centre[0] + dx * (reach + gap), centre[1] + dy * (reach + gap)];
}

/** @param {Point} point @param {Point} start @param {Point} end */
function distanceToSegment(point, start, end) {
  const [dx, dy] = [end[0] - start[0], end[1] - start[1]];
  const along = ((point[0] - start[0]) * dx + (point[1] - start[1]) * dy) / Math.max(1, dx * dx + dy * dy);
  const share = Math.max(0, Math.min(1, along));
  return distance(point, [start[0] + share * dx, start[1] + share * dy]);
}
