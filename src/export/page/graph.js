// The game graph on a canvas that pans and zooms.

const INK = "#2b2b33";
const MARK = "#d1342f";
const FONT = '"DejaVu Sans Mono", Menlo, Consolas, monospace';

class GraphView {
  constructor(canvas, game, onPick) {
    Object.assign(this, { canvas, game, selected: null, win: [] });
    // Drawing every edge is too slow for each frame, so a moving view reuses the last full picture.
    this.picture = document.createElement("canvas");
    this.listen(onPick);
    this.fit();
    new ResizeObserver(() => this.redraw()).observe(canvas);
  }

  listen(onPick) {
    const { canvas } = this;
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
      const board = drag?.distance < 4 && this.boardNear(event.offsetX, event.offsetY);
      if (board) onPick(board);
      drag = null;
    };
    canvas.onpointercancel = () => (drag = null);
    canvas.onwheel = (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), event.offsetX, event.offsetY);
    };
  }

  onScreen([x, y]) {
    return [x * this.view.scale + this.view.x, y * this.view.scale + this.view.y];
  }

  boardNear(x, y) {
    let [nearest, least] = [null, 12];
    for (const board of this.game.boards) {
      const centre = this.onScreen(board.at);
      const outside = (at, axis) => Math.max(0, Math.abs(at - centre[axis]) - (board.size[axis] * this.view.scale) / 2);
      const distance = Math.hypot(outside(x, 0), outside(y, 1));
      if (distance < least) [nearest, least] = [board, distance];
    }
    return nearest;
  }

  fit() {
    const [{ clientWidth, clientHeight }, [width, height]] = [this.canvas, this.game.size];
    const scale = Math.max(1e-6, Math.min(1.5, (clientWidth - 110) / width, (clientHeight - 60) / height));
    this.leastScale = scale / 2;
    this.move({ scale, x: (clientWidth + 30 - width * scale) / 2, y: (clientHeight - height * scale) / 2 });
  }

  pan(dx, dy) {
    this.move({ ...this.view, x: this.view.x + dx, y: this.view.y + dy });
  }

  zoom(factor, x, y) {
    const scale = Math.min(4, Math.max(this.leastScale, this.view.scale * factor));
    const ratio = scale / this.view.scale;
    this.move({ scale, x: x - (x - this.view.x) * ratio, y: y - (y - this.view.y) * ratio });
  }

  zoomOnSelection(factor) {
    this.zoom(factor, ...this.onScreen(this.selected?.at ?? [0, 0]));
  }

  show(board, win) {
    Object.assign(this, { selected: board, win });
    const [[x, y], { clientWidth, clientHeight }] = [this.onScreen(board.at), this.canvas];
    if (x < 20 || y < 20 || x > clientWidth - 20 || y > clientHeight - 20) this.pan(clientWidth / 2 - x, clientHeight / 2 - y);
    this.requestFrame();
  }

  move(view) {
    this.view = view;
    this.requestFrame();
    clearTimeout(this.resting);
    this.resting = setTimeout(() => this.redraw(), 150);
  }

  requestFrame() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      this.compose();
    });
  }

  // Clears a canvas and returns a pen that draws in screen pixels.
  penFor(canvas) {
    const [width, height] = [this.canvas.clientWidth, this.canvas.clientHeight].map((side) => Math.max(1, Math.round(side * devicePixelRatio)));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const pen = canvas.getContext("2d");
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, width, height);
    return pen;
  }

  isVisible(points, margin) {
    const spans = (axis, side) => points.some((point) => point[axis] > -margin) && points.some((point) => point[axis] < side + margin);
    return spans(0, this.picture.width / devicePixelRatio) && spans(1, this.picture.height / devicePixelRatio);
  }

  redraw() {
    const pen = this.penFor(this.picture);
    // Hairlines are much the quickest to draw.
    pen.lineWidth = 1 / devicePixelRatio;
    pen.globalAlpha = Math.min(0.9, Math.max(0.12, 40 / Math.sqrt(this.game.edges.length)));
    for (const edge of this.game.edges) this.drawEdge(pen, edge, this.game.walks[edge.walk].colour);
    pen.globalAlpha = 1;
    for (const board of this.game.boards) this.drawBoard(pen, board, "#fdf3dc", INK);
    this.pictured = this.view;
    this.compose();
  }

  compose() {
    const [pen, { view, pictured, picture }] = [this.penFor(this.canvas), this];
    if (pictured) {
      const ratio = view.scale / pictured.scale;
      const size = [picture.width, picture.height].map((side) => (side * ratio) / devicePixelRatio);
      pen.drawImage(picture, view.x - pictured.x * ratio, view.y - pictured.y * ratio, ...size);
    }
    pen.lineWidth = 3;
    for (const edge of this.win) this.drawEdge(pen, edge, MARK);
    if (this.selected) this.drawBoard(pen, this.selected, MARK, "#fff", 9);
    this.drawTotals(pen);
  }

  drawEdge(pen, edge, colour) {
    const points = edge.route.map((point) => this.onScreen(point));
    if (!this.isVisible(points, 0)) return;
    pen.strokeStyle = colour;
    pen.beginPath();
    for (const point of points) pen.lineTo(...point);
    pen.stroke();
  }

  drawBoard(pen, board, fill, ink, leastSide = 2) {
    const [x, y] = this.onScreen(board.at);
    const [width, height] = board.size.map((side) => Math.max(leastSide, side * this.view.scale));
    if (!this.isVisible([[x, y]], width + height)) return;
    const fontSize = this.game.fontSize * this.view.scale;
    const isLegible = fontSize >= 4;
    pen.fillStyle = isLegible || fill === MARK ? fill : INK;
    pen.fillRect(x - width / 2, y - height / 2, width, height);
    if (!isLegible) return;
    Object.assign(pen, { strokeStyle: INK, lineWidth: 1, fillStyle: ink, font: `${fontSize}px ${FONT}`, textAlign: "center", textBaseline: "middle" });
    pen.strokeRect(x - width / 2, y - height / 2, width, height);
    pen.fillText(board.stones.join(" "), x, y + fontSize / 12);
  }

  drawTotals(pen) {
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
