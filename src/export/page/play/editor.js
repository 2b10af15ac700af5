// The tools that draw a shape. Each gesture becomes an edit, which the library makes.

import { DIRECTIONS, gesturesByTab, moveCursor } from "play/gestures.js";
import { editVertices, select, startRenaming } from "play/inspector.js";
import { edit, redoEdit, undoEdit } from "play/shape.js";
import { on, shapeView, state } from "play/store.js";
import { distance } from "shared/camera.js";
import { element, input, makeSvg } from "shared/dom.js";
import { RADIUS } from "shared/routes.js";
import { PITCH } from "shared/shape-view.js";

/** Vertices snap to a grid with this many pixels between its lines. */
const SNAP = PITCH / 4;

/** @type {Record<string, string>} */
const INSTRUCTIONS = {
  move: "Drag a vertex to move it, or click it to rename it. To add to the shape, choose Pit, Ruma or Edge.",
  pit: "Click an empty spot to add a pit. Drag from one vertex to another to join them.",
  ruma: "Click an empty spot to add a Ruma. Drag from one vertex to another to join them.",
  edge: "Drag from one vertex to another, or click one and then the other. Stones are sown along the arrow.",
  delete: "Click a vertex or an edge to delete it.",
};

let tool = "move";
/** With the edge tool, the vertex that was clicked first. @type {number | undefined} */
let edgeStart;

/** The position in the shape's file of a point of the picture. @param {Point} point @returns {Point} */
function positionOf([x, y]) {
  /** @param {number} pixels */
  const snapped = (pixels) => ((Math.round(pixels / SNAP) * SNAP) / PITCH) * shapeView.unit;
  return [snapped(x), snapped(-y)];
}

/** @param {number | undefined} vertex */
function startEdge(vertex) {
  edgeStart = vertex;
  shapeView.markVertices("chosen", vertex === undefined ? [] : [vertex]);
  if (state.tab !== "draw") return;
  const name = vertex === undefined ? undefined : state.shape.drawing.names[vertex];
  element("instruction").textContent =
    name === undefined ? INSTRUCTIONS[tool] : `Now choose where the edge from ${name} ends.`;
}

/** @param {number} vertex */
function continueEdge(vertex) {
  if (edgeStart === undefined) return startEdge(vertex);
  addEdge(edgeStart, vertex);
  startEdge(undefined);
}

/** @param {number} start @param {number} end */
const addEdge = (start, end) => editVertices([start, end], (from, to) => ({ kind: "addEdge", from, to }));

/** @param {number} number */
const deleteVertex = (number) => editVertices([number], (vertex) => ({ kind: "delete", vertex }));

/** @param {boolean} isRuma @param {Point} point */
async function addVertex(isRuma, point) {
  const at = positionOf(point);
  if (!(await edit(() => ({ kind: "add", isRuma, at })))) return;
  const { pitCount, names } = state.shape.drawing;
  const added = (isRuma ? names.length : pitCount) - 1;
  moveCursor(added);
  select(added);
  shapeView.camera.reveal(shapeView.centres[added], RADIUS);
}

/** The first free spot to the right of a vertex. @param {number} vertex */
function spotBeside(vertex) {
  /** @type {Point} */
  const spot = [...shapeView.centres[vertex]];
  while (shapeView.centres.some((centre) => distance(centre, spot) < 0.75 * PITCH)) spot[0] += PITCH;
  return spot;
}

/** Moves a vertex by one line of the grid. @param {number} number @param {Point} direction */
function nudge(number, [dx, dy]) {
  editVertices([number], (vertex) => {
    const [x, y] = shapeView.centres[vertex];
    return { kind: "move", vertex, to: positionOf([x + dx * SNAP, y + dy * SNAP]) };
  });
}

gesturesByTab.draw = {
  tapVertex(vertex) {
    if (tool === "delete") deleteVertex(vertex);
    else if (tool === "edge" || edgeStart !== undefined) continueEdge(vertex);
    else select(vertex);
  },

  tapElsewhere(point, edge) {
    startEdge(undefined);
    if (tool === "pit" || tool === "ruma") addVertex(tool === "ruma", point);
    else if (tool === "delete" && edge) editVertices(edge, (from, to) => ({ kind: "deleteEdge", from, to }));
    else select(undefined);
  },

  drag(vertex, point) {
    if (tool === "move") return shapeView.shift(vertex, point);
    if (tool === "delete") return;
    shapeView.topLayer.replaceChildren(
      makeSvg("path", { class: "walked", d: `M${shapeView.centres[vertex]} L${point}` }),
    );
  },

  drop(start, point) {
    shapeView.topLayer.replaceChildren();
    if (!point) return void edit(() => undefined);
    const end = shapeView.vertexAt(point);
    if (tool === "move") editVertices([start], (vertex) => ({ kind: "move", vertex, to: positionOf(point) }));
    else if (tool !== "delete" && end !== undefined && end !== start) addEdge(start, end);
  },

  press(event, vertex) {
    const direction = DIRECTIONS[event.key];
    const key = event.key.toLowerCase();
    if (direction) nudge(vertex, direction);
    else if (key === "p" || key === "r") addVertex(key === "r", spotBeside(vertex));
    else if (key === "e") continueEdge(vertex);
    else if (key === "delete" || key === "backspace") deleteVertex(vertex);
    else if (key === "f2") startRenaming(vertex);
    else if (key === "escape") startEdge(undefined);
    else return false;
    return true;
  },
};

function showControls() {
  input("rule").value = state.shape.rule;
  input("undirected").checked = state.shape.drawing.isUndirected;
  startEdge(undefined);
}

element("tools").onchange = ({ target }) => {
  tool = /** @type {HTMLInputElement} */ (target).value;
  shapeView.frame.dataset.tool = tool;
  startEdge(undefined);
};
input("rule").onchange = () => {
  const rule = input("rule").value;
  edit(() => ({ kind: "setRule", rule }));
};
input("undirected").onchange = () => {
  const isUndirected = input("undirected").checked;
  edit(() => ({ kind: "setUndirected", isUndirected }));
};
element("undo-edit").onclick = undoEdit;
element("redo-edit").onclick = redoEdit;
on(["shape", "tab"], showControls);
