// A shape as SVG that pans and zooms: round pits, square Rumas, the stones of a board, and a marked walk.

import { Camera, distance } from "shared/camera.js";
import { makeSvg } from "shared/dom.js";
import { RADIUS, route } from "shared/routes.js";
import { counted, shortened } from "shared/words.js";

/** The pixels between neighbouring vertices, at a scale of 1. */
export const PITCH = 96;
/** A longer name is written under its vertex, and not in it. */
const LONGEST_NAME_INSIDE = 6;

export class ShapeView {
  /** @type {ShapeForm} */
  shape = { names: [], pitCount: 0, positions: [], edges: [], isUndirected: false };
  /** The distance in the shape's own positions that is drawn as `PITCH`. */
  unit = 1;
  /** @type {Point[]} */ centres = [];
  /** @type {SVGGElement[]} */ vertices = [];
  /** @type {SVGGElement[]} */ edges = [];
  /** Each edge, as `from,to`. @type {Set<string>} */ edgeNames = new Set();

  edgeLayer = makeSvg("g");
  walkLayer = makeSvg("g");
  vertexLayer = makeSvg("g");
  /** For whatever else a page wants to show, such as a stone on its way. */
  topLayer = makeSvg("g", { class: "overlay" });

  /** @param {HTMLElement} frame @param {number} leastFit Below this scale, the names would be too small to read. */
  constructor(frame, leastFit) {
    const picture = makeSvg("g", {}, this.edgeLayer, this.walkLayer, this.vertexLayer, this.topLayer);
    frame.append(
      makeSvg("svg", { class: "shape" }, arrowhead("arrow", 11), arrowhead("marked-arrow", 14), picture),
    );
    this.frame = frame;
    /** @type {Camera} */
    this.camera = new Camera(frame, { leastFit, largestFit: 1.25, leftMargin: 0 }, () => {
      const { scale, x, y } = this.camera.view;
      picture.setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);
    });
  }

  /** @param {ShapeForm} shape @param {boolean} keepsTheView Whether the vertices must stay where they are on the screen. */
  draw(shape, keepsTheView) {
    if (!keepsTheView) this.unit = unitOf(shape.positions);
    this.shape = shape;
    this.centres = shape.positions.map(([x, y]) => [(x / this.unit) * PITCH, (-y / this.unit) * PITCH]);
    this.edgeNames = new Set(shape.edges.map(String));
    this.vertices = shape.names.map((_, vertex) => this.makeVertex(vertex));
    this.edges = shape.edges.map(([from, to]) => this.makeEdge(from, to));
    this.vertexLayer.replaceChildren(...this.vertices);
    this.edgeLayer.replaceChildren(...this.edges);
    this.walkLayer.replaceChildren();
    this.camera.content = boxAround(this.centres);
    if (keepsTheView) this.camera.isFitted = false;
    else this.camera.fit();
  }

  /** @param {number} vertex */
  makeVertex(vertex) {
    const name = this.shape.names[vertex];
    const isPit = vertex < this.shape.pitCount;
    const side = 2 * RADIUS - 4;
    const isLong = [...name].length > LONGEST_NAME_INSIDE;
    return makeSvg(
      "g",
      {
        class: `vertex ${isPit ? "pit" : "ruma"}`,
        "data-vertex": vertex,
        "aria-label": `${isPit ? "pit" : "Ruma"} ${name}`,
        transform: `translate(${this.centres[vertex]})`,
      },
      makeSvg("title", {}, name),
      isPit
        ? makeSvg("circle", { class: "body", r: RADIUS })
        : makeSvg("rect", { class: "body", x: -side / 2, y: -side / 2, width: side, height: side, rx: 8 }),
      makeSvg("text", { class: isLong ? "name below" : "name" }, shortened(name, 13)),
      isPit ? makeSvg("text", { class: "stones" }) : "",
    );
  }

  /** The wide path is invisible, and makes the edge easy to point at. @param {number} from @param {number} to */
  makeEdge(from, to) {
    const d = this.curve(from, to);
    const line = makeSvg("path", { d, class: this.shape.isUndirected ? "line" : "line directed" });
    return makeSvg(
      "g",
      { class: "edge", "data-edge": `${from},${to}` },
      makeSvg("path", { d, class: "wide" }),
      line,
    );
  }

  /** The curve of a step, in the direction of that step. @param {number} from @param {number} to */
  curve(from, to) {
    const hasOpposite = !this.shape.isUndirected && this.edgeNames.has(`${to},${from}`);
    const isAgainstTheLine = this.shape.isUndirected && !this.edgeNames.has(`${from},${to}`);
    if (!isAgainstTheLine) return route(this.centres, from, to, to >= this.shape.pitCount, hasOpposite);
    const [start, control, end] = route(this.centres, to, from, from >= this.shape.pitCount, false).split(
      " ",
    );
    return `M${end} ${control} ${start.slice(1)}`;
  }

  /** Shows a vertex and its edges at another point of the picture. @param {number} vertex @param {Point} centre */
  shift(vertex, centre) {
    this.centres[vertex] = centre;
    this.vertices[vertex].setAttribute("transform", `translate(${centre})`);
    this.walkLayer.replaceChildren();
    this.shape.edges.forEach(([from, to], number) => {
      if (from !== vertex && to !== vertex) return;
      for (const path of this.edges[number].children) path.setAttribute("d", this.curve(from, to));
    });
  }

  /** @param {string[] | null} stones With `null`, the pits show only their names. */
  showStones(stones) {
    this.frame.classList.toggle("with-stones", stones !== null);
    for (let pit = 0; pit < this.shape.pitCount; pit++) {
      const held = stones?.[pit] ?? "";
      const vertex = this.vertices[pit];
      const label = /** @type {SVGTextElement} */ (vertex.querySelector(".stones"));
      label.textContent = shortened(held, 6);
      label.classList.toggle("many", held.length > 3);
      vertex.classList.toggle("empty", held === "0");
      vertex.setAttribute(
        "aria-label",
        `pit ${this.shape.names[pit]}${held && `, ${counted(held, "stone")}`}`,
      );
    }
  }

  /** Draws an arrow over each step of a walk, which points the way that the stones go. @param {number[]} vertices */
  markWalk(vertices) {
    const arrows = new Map();
    for (let step = 1; step < vertices.length; step++) {
      const [from, to] = [vertices[step - 1], vertices[step]];
      const name = `${from},${to}`;
      if (arrows.has(name)) continue;
      arrows.set(name, makeSvg("path", { class: "walked", "data-step": name, d: this.curve(from, to) }));
    }
    this.walkLayer.replaceChildren(...arrows.values());
  }

  /** Gives a class to these vertices, and to no others. @param {string} name @param {number[]} chosen */
  markVertices(name, chosen) {
    const marked = new Set(chosen);
    this.vertices.forEach((vertex, number) => vertex.classList.toggle(name, marked.has(number)));
  }

  /** The vertex under a point of the picture, if any. @param {Point} point */
  vertexAt(point) {
    const vertex = this.centres.findLastIndex((centre) => distance(centre, point) <= RADIUS + 4);
    return vertex < 0 ? undefined : vertex;
  }
}

/** @param {string} id @param {number} size */
function arrowhead(id, size) {
  const frame = { viewBox: "0 0 10 10", refX: 8, refY: 5, markerWidth: size, markerHeight: size };
  const head = makeSvg("path", { d: "M0,1 L10,5 L0,9 z" });
  return makeSvg("marker", { id, ...frame, markerUnits: "userSpaceOnUse", orient: "auto" }, head);
}

/**
 * About the distance from a typical vertex to its nearest neighbour. It is a power of two, so that positions on a grid of
 * it are short in decimal.
 * @param {Point[]} positions
 */
function unitOf(positions) {
  const nearest = positions.map((a) => Math.min(...positions.map((b) => distance(a, b) || Infinity)));
  const typical = nearest.sort((a, b) => a - b)[Math.floor(nearest.length / 4)];
  return Number.isFinite(typical) ? 2 ** Math.floor(Math.log2(typical) + 0.3) : 1;
}

/** The margin allows for the vertices themselves, their loops and their bent edges. @param {Point[]} centres */
function boxAround(centres) {
  const margins = [RADIUS + 24, RADIUS + 36];
  const low = [0, 1].map((axis) => Math.min(...centres.map((centre) => centre[axis])) - margins[axis]);
  const high = [0, 1].map((axis) => Math.max(...centres.map((centre) => centre[axis])) + margins[axis]);
  return {
    corner: /** @type {Point} */ (low),
    size: /** @type {Point} */ ([high[0] - low[0], high[1] - low[1]]),
  };
}
