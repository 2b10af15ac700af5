// Turns the pointer and the keyboard on the drawing into gestures, which the tab in use gives a meaning.

import { on, shapeView, state } from "play/store.js";
import { distance, TAP_DISTANCE } from "shared/camera.js";

/**
 * Points are in the coordinates of the picture.
 * @typedef {object} Gestures
 * @property {(vertex: number) => void} tapVertex
 * @property {(point: Point, edge: number[] | undefined) => void} tapElsewhere
 * @property {(vertex: number, point: Point) => void} [drag]
 * @property {(vertex: number, point: Point | null) => void} [drop] The point is null if the drag was broken off.
 * @property {(event: KeyboardEvent, vertex: number) => boolean} press Returns whether the key was used.
 */

/** @type {Record<string, Point | undefined>} */
export const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @type {Record<string, Gestures>} */
export const gesturesByTab = {};
const gestures = () => gesturesByTab[state.tab];
const { frame, camera } = shapeView;

/** The vertex that the keys act on. */
let cursor = 0;
/** @type {{vertex: number, start: Point, pointer: number, hasMoved: boolean} | null} */
let drag = null;
/** The edge on which the pointer last went down. @type {number[] | undefined} */
let touchedEdge;

/** @param {number} vertex */
export function moveCursor(vertex) {
  cursor = Math.min(vertex, shapeView.vertices.length - 1);
  shapeView.markVertices("cursor", [cursor]);
  shapeView.vertices.forEach((drawn, number) => {
    drawn.id = `vertex-${number}`;
    drawn.setAttribute("role", "button");
  });
  frame.setAttribute("aria-activedescendant", `vertex-${cursor}`);
}

/** The nearest vertex that lies roughly in a direction from the cursor. @param {Point} direction */
function vertexTowards([dx, dy]) {
  const [x, y] = shapeView.centres[cursor];
  const costs = shapeView.centres.map((centre) => {
    const ahead = (centre[0] - x) * dx + (centre[1] - y) * dy;
    const aside = Math.abs((centre[0] - x) * dy - (centre[1] - y) * dx);
    return ahead > 0 ? ahead + 2 * aside : Infinity;
  });
  const least = Math.min(...costs);
  return least === Infinity ? cursor : costs.indexOf(least);
}

// This listener runs before the camera's, and keeps from it a drag that starts on a vertex.
frame.addEventListener(
  "pointerdown",
  (event) => {
    const edge = event.target instanceof Element && event.target.closest(".edge")?.getAttribute("data-edge");
    touchedEdge = edge ? edge.split(",").map(Number) : undefined;
    const vertex = shapeView.vertexAt(camera.inPicture(camera.inFrame(event)));
    if (vertex === undefined || !gestures().drag || event.button !== 0 || drag || camera.pointers.size > 0)
      return;
    event.stopImmediatePropagation();
    frame.setPointerCapture(event.pointerId);
    drag = { vertex, start: camera.inFrame(event), pointer: event.pointerId, hasMoved: false };
    moveCursor(vertex);
  },
  { capture: true },
);
frame.addEventListener("pointermove", (event) => {
  if (drag?.pointer !== event.pointerId) return;
  drag.hasMoved ||= distance(drag.start, camera.inFrame(event)) >= TAP_DISTANCE;
  if (drag.hasMoved) gestures().drag?.(drag.vertex, camera.inPicture(camera.inFrame(event)));
});
frame.addEventListener("pointerup", (event) => {
  if (drag?.pointer !== event.pointerId) return;
  const { vertex, hasMoved } = drag;
  drag = null;
  if (hasMoved) gestures().drop?.(vertex, camera.inPicture(camera.inFrame(event)));
  else gestures().tapVertex(vertex);
});
frame.addEventListener("pointercancel", () => {
  if (drag) gestures().drop?.(drag.vertex, null);
  drag = null;
});

/** @param {Point} tapped */
camera.onTap = (tapped) => {
  const point = camera.inPicture(tapped);
  const vertex = shapeView.vertexAt(point);
  if (vertex === undefined) return gestures().tapElsewhere(point, touchedEdge);
  moveCursor(vertex);
  gestures().tapVertex(vertex);
};

/** @param {KeyboardEvent} event */
frame.onkeydown = (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || shapeView.vertices.length === 0) return;
  const direction = !event.shiftKey && DIRECTIONS[event.key];
  if (direction) {
    moveCursor(vertexTowards(direction));
    camera.reveal(shapeView.centres[cursor]);
  } else if (event.key === "Enter" || event.key === " ") {
    gestures().tapVertex(cursor);
  } else if (!gestures().press(event, cursor) && !camera.press(event)) {
    return;
  }
  event.preventDefault();
};

on(["shape"], () => moveCursor(Math.max(0, cursor)));
