// The game graph on a canvas that pans and zooms.

/** @typedef {[number, number]} Point */
/** @typedef {{stones: string[], total: string, moves: number, at: Point, size: Point}} Board */
/** @typedef {{text: string, vertices: number[], colour: string}} Walk */
/** @typedef {{from: number, to: number, walk: number, route: Point[]}} Edge */
/** @typedef {{size: Point, fontSize: number, rows: [string, number][], boards: Board[], edges: Edge[], walks: Walk[]}} Game */
/** @typedef {{scale: number, x: number, y: number}} View */
/** @typedef {CanvasRenderingContext2D} Pen */

const INK = "#2b2b33";
const MARK = "#d1342f";
const FONT = '"DejaVu Sans Mono", Menlo, Consolas, monospace';

class GraphView {
  /** @type {Board | undefined} */ selected;
  /** @type {Edge[]} */ win = [];
  /** @type {View} */ view = { scale: 1, x: 0, y: 0 };
  leastScale = 0;
  // Drawing every edge is too slow for each frame, so a moving view reuses the last full picture.
  picture = document.createElement("canvas");
  pictured = this.view;
  resting = 0;
  frame = 0;

  /** @param {HTMLCanvasElement} canvas @param {Game} game @param {(board: Board) => void} onPick */
  constructor(canvas, game, onPick) {
    this.canvas = canvas;
    this.game = game;
    this.listen(onPick);
    this.fit();
    new ResizeObserver(() => this.redraw()).observe(canvas);
  }

  /** @param {(board: Board) => void} onPick */
  listen(onPick) {
    const { canvas } = this;
    /** @type {{x: number, y: number, distance: number} | null} */
    let drag = null;
    canvas.onpointerdown = (event) => {
      drag = { x: event.clientX, y: event.clientY, distance: 0 };
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = (event) => {
      if (!drag) return;
      const [dx, dy] = [event.clientX - drag.x, event.clientY - drag.y];
      drag = { x: event.clientX, y: event.clientY, distance: drag.distance + Math.hypot(dx, dy) };
      this.pan(dx, dy);
    };
    canvas.onpointerup = (event) => {
      const board = drag && drag.distance < 4 && this.boardNear(event.offsetX, event.offsetY);
      if (board) onPick(board);
      drag = null;
    };
    canvas.onpointercancel = () => (drag = null);
    canvas.onwheel = (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), [event.offsetX, event.offsetY]);
    };
  }

  /** @param {Point} point @returns {Point} */
  onScreen([x, y]) {
    return [x * this.view.scale + this.view.x, y * this.view.scale + this.view.y];
  }

  /** @param {number} x @param {number} y */
  boardNear(x, y) {
    /** @param {Board} board */
    const distance = (board) => {
      const offsets = this.onScreen(board.at).map((centre, axis) => Math.abs([x, y][axis] - centre));
      return Math.hypot(...offsets.map((offset, axis) => Math.max(0, offset - (board.size[axis] * this.view.scale) / 2)));
    };
    return this.game.boards.filter((board) => distance(board) < 12).sort((a, b) => distance(a) - distance(b))[0];
  }

  fit() {
    const [{ clientWidth, clientHeight }, [width, height]] = [this.canvas, this.game.size];
    const scale = Math.max(1e-6, Math.min(1.5, (clientWidth - 110) / width, (clientHeight - 70) / height));
    this.leastScale = scale / 2;
    this.move({ scale, x: (clientWidth + 30 - width * scale) / 2, y: (clientHeight - height * scale) / 2 });
  }

  /** @param {number} dx @param {number} dy */
  pan(dx, dy) {
    this.move({ ...this.view, x: this.view.x + dx, y: this.view.y + dy });
  }

  // Zooms about a point of the screen, or about the selected board.
  /** @param {number} factor @param {Point} about */
  zoom(factor, about = this.onScreen(this.selected?.at ?? [0, 0])) {
    const scale = Math.min(4, Math.max(this.leastScale, this.view.scale * factor));
    const [[x, y], ratio] = [about, scale / this.view.scale];
    this.move({ scale, x: x - (x - this.view.x) * ratio, y: y - (y - this.view.y) * ratio });
  }

  /** @param {Board} board @param {Edge[]} win */
  show(board, win) {
    [this.selected, this.win] = [board, win];
    const [[x, y], { clientWidth, clientHeight }] = [this.onScreen(board.at), this.canvas];
    const isHidden = x < 20 || y < 20 || x > clientWidth - 20 || y > clientHeight - 20;
    if (isHidden) this.pan(clientWidth / 2 - x, clientHeight / 2 - y);
    this.requestFrame();
  }

  /** @param {View} view */
  move(view) {
    this.view = view;
    this.requestFrame();
    clearTimeout(this.resting);
    this.resting = setTimeout(() => this.redraw(), 150);
  }

  requestFrame() {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.compose());
  }

  // Clears a canvas, and returns a pen that draws on it in screen pixels.
  /** @param {HTMLCanvasElement} canvas */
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
        points.some((point) => point[axis] > -margin) && points.some((point) => point[axis] < side / devicePixelRatio + margin),
    );
  }

  redraw() {
    const pen = this.penFor(this.picture);
    // Hairlines are much the quickest to draw.
    pen.lineWidth = 1 / devicePixelRatio;
    pen.globalAlpha = Math.min(0.9, Math.max(0.12, 40 / Math.sqrt(this.game.edges.length)));
    for (const edge of this.game.edges) this.drawEdge(pen, edge, this.game.walks[edge.walk].colour);
    pen.globalAlpha = 1;
    for (const board of this.game.boards) this.drawBoard(pen, board, false);
    this.pictured = this.view;
    this.compose();
  }

  compose() {
    const [pen, { view, pictured, picture }] = [this.penFor(this.canvas), this];
    const ratio = view.scale / pictured.scale;
    const [width, height] = [picture.width, picture.height].map((side) => (side * ratio) / devicePixelRatio);
    pen.drawImage(picture, view.x - pictured.x * ratio, view.y - pictured.y * ratio, width, height);
    pen.lineWidth = 3;
    for (const edge of this.win) this.drawEdge(pen, edge, MARK);
    if (this.selected) this.drawBoard(pen, this.selected, true);
    this.drawTotals(pen);
  }

  /** @param {Pen} pen @param {Edge} edge @param {string} colour */
  drawEdge(pen, edge, colour) {
    const points = edge.route.map((point) => this.onScreen(point));
    if (!this.isVisible(points, 0)) return;
    pen.strokeStyle = colour;
    pen.beginPath();
    for (const point of points) pen.lineTo(...point);
    pen.stroke();
  }

  /** @param {Pen} pen @param {Board} board @param {boolean} isMarked */
  drawBoard(pen, board, isMarked) {
    const [x, y] = this.onScreen(board.at);
    const [width, height] = board.size.map((side) => Math.max(isMarked ? 9 : 2, side * this.view.scale));
    if (!this.isVisible([[x, y]], width + height)) return;
    const fontSize = this.game.fontSize * this.view.scale;
    const isLegible = fontSize >= 4;
    pen.fillStyle = isMarked ? MARK : isLegible ? "#fdf3dc" : INK;
    pen.fillRect(x - width / 2, y - height / 2, width, height);
    if (!isLegible) return;
    Object.assign(pen, { strokeStyle: INK, lineWidth: 1, fillStyle: isMarked ? "#fff" : INK });
    Object.assign(pen, { font: `${fontSize}px ${FONT}`, textAlign: "center", textBaseline: "middle" });
    pen.strokeRect(x - width / 2, y - height / 2, width, height);
    pen.fillText(board.stones.join(" "), x, y + fontSize / 12);
  }

  /** @param {Pen} pen */
  drawTotals(pen) {
    pen.fillStyle = "#fffe";
    pen.fillRect(0, 0, 56, this.canvas.clientHeight);
    Object.assign(pen, { fillStyle: "#6b6b76", font: `11px ${FONT}`, textAlign: "left", textBaseline: "middle" });
    pen.fillText("stones", 8, 12);
    let last = Infinity;
    for (const [total, height] of this.game.rows) {
      const [, y] = this.onScreen([0, height]);
      if (last - y < 16 || y < 26) continue;
      pen.fillText(total, 8, y);
      last = y;
    }
  }
}
