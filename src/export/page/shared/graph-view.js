// A game graph, or a part of one, on a canvas that pans and zooms.

import { Camera } from "shared/camera.js";
import { shortened } from "shared/words.js";

/** @typedef {CanvasRenderingContext2D} Pen */

const FONT = '"DejaVu Sans Mono", Menlo, Consolas, monospace';
const AXIS_WIDTH = 56;
/** @type {GraphForm} */
export const NO_GRAPH = {
  caption: "",
  size: [1, 1],
  fontSize: 1,
  rows: [],
  boards: [],
  edges: [],
  walks: [],
};

export class GraphView {
  graph = NO_GRAPH;
  /** @type {Map<GraphNode, {plays: GraphEdge[], unplays: GraphEdge[]}>} */ edgesAt = new Map();
  /** @type {GraphNode | undefined} */ selected;
  /** The edges that are drawn in red. @type {GraphEdge[]} */ marked = [];
  /** The boards that are drawn as losing. @type {Set<GraphNode>} */ lost = new Set();
  /** The totals down the side, as they were last drawn. @type {string[]} */ axisLabels = [];
  // Drawing every edge is too slow for each frame, so a moving view reuses the last full picture.
  picture = document.createElement("canvas");
  pictured = { scale: 1, x: 0, y: 0 };
  /** @type {ReturnType<typeof setTimeout> | undefined} */ resting;
  frame = 0;
  colours = { ink: "", faint: "", paper: "", pit: "", mark: "" };

  /** @param {HTMLCanvasElement} canvas @param {(board: GraphNode) => void} onPick */
  constructor(canvas, onPick) {
    this.canvas = canvas;
    this.onPick = onPick;
    /** @type {Camera} */
    this.camera = new Camera(canvas, { leastFit: 0, largestFit: 1.5, leftMargin: AXIS_WIDTH }, () =>
      this.follow(),
    );
    this.camera.onTap = (point) => this.pick(this.boardNear(point));
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.redraw());
  }

  /** @param {GraphForm} graph */
  draw(graph) {
    this.graph = graph;
    this.selected = undefined;
    this.marked = [];
    this.lost = new Set();
    this.edgesAt = new Map(graph.boards.map((board) => [board, { plays: [], unplays: [] }]));
    for (const edge of graph.edges) {
      this.movesOf(graph.boards[edge.from]).plays.push(edge);
      this.movesOf(graph.boards[edge.to]).unplays.push(edge);
    }
    this.camera.content = { corner: [-12, -36], size: [graph.size[0] + 24, graph.size[1] + 80] };
    this.camera.fit();
    this.redraw();
  }

  /** @param {GraphNode | undefined} board */
  movesOf(board) {
    return (board && this.edgesAt.get(board)) ?? { plays: [], unplays: [] };
  }

  /** Whether a play is the first move of a shortest win. Only a whole graph knows that. @param {GraphEdge} edge */
  isShortest(edge) {
    const { moves } = this.graph.boards[edge.from];
    return moves !== undefined && this.graph.boards[edge.to].moves === moves - 1;
  }

  /** A shortest win, for as long as it stays in this graph. @param {GraphNode | undefined} start */
  shortestWin(start) {
    const win = [];
    for (let board = start; ;) {
      const edge = this.movesOf(board).plays.find((play) => this.isShortest(play));
      if (!edge) return win;
      win.push(edge);
      board = this.graph.boards[edge.to];
    }
  }

  /** @param {GraphNode | undefined} board @param {GraphEdge[]} marked */
  select(board, marked) {
    this.selected = board;
    this.marked = marked;
    if (board) this.camera.reveal(board.at);
    this.requestFrame();
  }

  /** @param {GraphNode | undefined} board */
  pick(board) {
    if (board) this.onPick(board);
  }

  /** Moves between boards by the arrow keys, or moves the view. Returns whether the key was used. @param {KeyboardEvent} event */
  press(event) {
    if (this.camera.press(event)) return true;
    const { boards } = this.graph;
    const { plays, unplays } = this.movesOf(this.selected);
    const row = boards
      .filter((board) => board.total === this.selected?.total)
      .sort((a, b) => a.at[0] - b.at[0]);
    const place = row.findIndex((board) => board === this.selected);
    /** @type {Record<string, GraphNode | undefined>} */
    const targets = {
      ArrowDown: boards[(this.marked[0] ?? plays[0])?.to],
      ArrowUp: boards[unplays[0]?.from],
      ArrowLeft: row[place - 1],
      ArrowRight: row[place + 1],
      Home: boards[0],
      End: boards.at(-1),
    };
    this.pick(targets[event.key]);
    return event.key in targets;
  }

  /** @param {Point} point A point of the screen. */
  boardNear(point) {
    /** @param {GraphNode} board */
    const gapTo = (board) => {
      const centre = this.camera.onScreen(board.at);
      const halves = board.size.map((side) => (side * this.camera.view.scale) / 2);
      return Math.hypot(
        ...[0, 1].map((axis) => Math.max(0, Math.abs(point[axis] - centre[axis]) - halves[axis])),
      );
    };
    return this.graph.boards.filter((board) => gapTo(board) < 12).sort((a, b) => gapTo(a) - gapTo(b))[0];
  }

  follow() {
    this.requestFrame();
    clearTimeout(this.resting);
    this.resting = setTimeout(() => this.redraw(), this.graph.edges.length > 2000 ? 150 : 0);
  }

  requestFrame() {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.compose());
  }

  /** Clears a canvas, and returns a pen that draws on it in screen pixels. @param {HTMLCanvasElement} canvas */
  penFor(canvas) {
    const sides = [this.canvas.clientWidth, this.canvas.clientHeight];
    const [width, height] = sides.map((side) => Math.max(1, Math.round(side * devicePixelRatio)));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const pen = /** @type {Pen} */ (canvas.getContext("2d"));
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, width, height);
    return pen;
  }

  /** @param {Point[]} points @param {number} margin */
  isVisible(points, margin) {
    return [this.picture.width, this.picture.height].every(
      (side, axis) =>
        points.some((point) => point[axis] > -margin) &&
        points.some((point) => point[axis] < side / devicePixelRatio + margin),
    );
  }

  redraw() {
    const style = getComputedStyle(this.canvas);
    for (const name of /** @type {const} */ (["ink", "faint", "paper", "pit", "mark"])) {
      this.colours[name] = style.getPropertyValue(`--${name}`);
    }
    const { edges, walks, boards } = this.graph;
    const pen = this.penFor(this.picture);
    // Hairlines are much the quickest to draw.
    pen.lineWidth = edges.length > 500 ? 1 / devicePixelRatio : 1.5;
    pen.globalAlpha = Math.min(0.9, Math.max(0.12, 40 / Math.sqrt(edges.length)));
    for (const edge of edges) this.drawEdge(pen, edge, walks[edge.walk].colour);
    pen.globalAlpha = 1;
    for (const board of boards) this.drawBoard(pen, board, false);
    this.pictured = this.camera.view;
    this.compose();
  }

  compose() {
    const { pictured, picture } = this;
    const { view } = this.camera;
    const pen = this.penFor(this.canvas);
    const ratio = view.scale / pictured.scale;
    const [width, height] = [picture.width, picture.height].map((side) => (side * ratio) / devicePixelRatio);
    pen.drawImage(picture, view.x - pictured.x * ratio, view.y - pictured.y * ratio, width, height);
    pen.lineWidth = 3;
    for (const edge of this.marked) this.drawEdge(pen, edge, this.colours.mark);
    if (this.selected) this.drawBoard(pen, this.selected, true);
    this.drawTotals(pen);
  }

  /** @param {Pen} pen @param {GraphEdge} edge @param {string} colour */
  drawEdge(pen, edge, colour) {
    const points = edge.route.map((point) => this.camera.onScreen(point));
    if (!this.isVisible(points, 0)) return;
    pen.strokeStyle = colour;
    pen.beginPath();
    for (const point of points) pen.lineTo(...point);
    pen.stroke();
  }

  /** @param {Pen} pen @param {GraphNode} board @param {boolean} isSelected */
  drawBoard(pen, board, isSelected) {
    const { ink, faint, paper, pit, mark } = this.colours;
    const { scale } = this.camera.view;
    const [x, y] = this.camera.onScreen(board.at);
    const [width, height] = board.size.map((side) => Math.max(isSelected ? 9 : 2, side * scale));
    if (!this.isVisible([[x, y]], width + height)) return;
    const fontSize = this.graph.fontSize * scale;
    const isLegible = fontSize >= 4;
    const isLost = this.lost.has(board);
    const usualFill = isLegible ? pit : ink;
    const ownFill = isLost ? paper : usualFill;
    pen.fillStyle = isSelected ? mark : ownFill;
    pen.fillRect(x - width / 2, y - height / 2, width, height);
    if (!isLegible) return;
    Object.assign(pen, {
      strokeStyle: ink,
      lineWidth: 1,
      fillStyle: isSelected ? paper : isLost ? faint : ink,
    });
    Object.assign(pen, { font: `${fontSize}px ${FONT}`, textAlign: "center", textBaseline: "middle" });
    pen.setLineDash(isLost ? [3, 3] : []);
    // The dashes of a selected board stand a little outside it, where they can be seen.
    const gap = isLost && isSelected ? 3 : 0;
    pen.strokeRect(x - width / 2 - gap, y - height / 2 - gap, width + 2 * gap, height + 2 * gap);
    pen.fillText(board.label ?? board.stones.join(" "), x, y + fontSize / 12);
  }

  /** Writes each row's total down the side. Where there is no space for them all, dots stand for the rest. @param {Pen} pen */
  drawTotals(pen) {
    pen.fillStyle = this.colours.paper;
    pen.fillRect(0, 0, AXIS_WIDTH, this.canvas.clientHeight);
    Object.assign(pen, {
      fillStyle: this.colours.faint,
      font: `11px ${FONT}`,
      textAlign: "left",
      textBaseline: "middle",
    });
    pen.fillText("stones", 8, 12);
    this.axisLabels = [];
    /** @param {string} label @param {number} y */
    const write = (label, y) => {
      pen.fillText(label, 8, y);
      this.axisLabels.push(label);
    };
    let last = Infinity;
    let hasSkipped = false;
    for (const [total, height] of this.graph.rows) {
      const [, y] = this.camera.onScreen([0, height]);
      if (y < 26) break;
      if (last - y < (hasSkipped ? 28 : 13)) {
        if (!hasSkipped) write("⋮", last - 14);
        hasSkipped = true;
        continue;
      }
      write(shortened(total, 7), y);
      last = y;
      hasSkipped = false;
    }
  }
}
