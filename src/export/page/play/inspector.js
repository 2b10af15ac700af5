// The selected vertex, with its name, its kind and its edges, as controls that need no pointing.

import { edit } from "play/shape.js";
import { on, shapeView, state } from "play/store.js";
import { element, input, make, refill } from "shared/dom.js";

/** The selected vertex is known by its name, since edits renumber the vertices. @type {string | undefined} */
let selectedName;

/** @param {string | undefined} name */
const numberOf = (name) => (name === undefined ? -1 : state.shape.drawing.names.indexOf(name));

/**
 * Makes an edit of some vertices, with the numbers that they have once earlier edits are done.
 * @param {number[]} vertices @param {(...vertices: number[]) => Edit} makeEdit
 */
export function editVertices(vertices, makeEdit) {
  const names = vertices.map((vertex) => state.shape.drawing.names[vertex]);
  return edit(() => (names.map(numberOf).includes(-1) ? undefined : makeEdit(...names.map(numberOf))));
}

/** @param {number | undefined} vertex */
export function select(vertex) {
  selectedName = vertex === undefined ? undefined : state.shape.drawing.names[vertex];
  show();
}

/** @param {number} vertex */
export function startRenaming(vertex) {
  select(vertex);
  input("vertex-name").select();
}

function show() {
  const { names, pitCount, edges, isUndirected } = state.shape.drawing;
  const selected = state.tab === "draw" ? numberOf(selectedName) : -1;
  shapeView.markVertices("selected", [selected]);
  element("inspector").hidden = selected < 0;
  if (selected < 0) return;

  input("vertex-name").value = names[selected];
  input("vertex-kind").value = selected < pitCount ? "pit" : "ruma";
  const targets = names.map((name, vertex) => make("option", { value: String(vertex) }, name));
  element("edge-target").replaceChildren(...targets);
  const own = edges.filter((edge) => edge.includes(selected));
  const buttons = own.map((edge) => {
    const label = edge.map((vertex) => names[vertex]).join(isUndirected ? " — " : " → ");
    const onclick = () => editVertices(edge, (from, to) => ({ kind: "deleteEdge", from, to }));
    return make(
      "button",
      { onclick, ariaLabel: `Delete the edge ${label}`, title: "Delete this edge" },
      `${label} ×`,
    );
  });
  refill(element("vertex-edges"), buttons, element("edge-target"));
}

input("vertex-name").onchange = async () => {
  const [before, name] = [selectedName, input("vertex-name").value];
  const number = numberOf(before);
  const isMade = await editVertices([number], (vertex) => ({ kind: "rename", vertex, name }));
  if (isMade && selectedName === before) select(number);
};
input("vertex-name").onkeydown = ({ key }) => {
  if (key === "Enter") shapeView.frame.focus({ preventScroll: true });
};
input("vertex-kind").onchange = () => {
  const isRuma = input("vertex-kind").value === "ruma";
  editVertices([numberOf(selectedName)], (vertex) => ({ kind: "setRuma", vertex, isRuma }));
};
element("add-edge").onclick = () => {
  const ends = [numberOf(selectedName), Number(input("edge-target").value)];
  editVertices(ends, (from, to) => ({ kind: "addEdge", from, to }));
};
element("delete-vertex").onclick = () => {
  editVertices([numberOf(selectedName)], (vertex) => ({ kind: "delete", vertex }));
  shapeView.frame.focus({ preventScroll: true });
};
on(["shape", "tab"], show);
