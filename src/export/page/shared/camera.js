// Pans and zooms a picture: by dragging, the wheel, two fingers, or keys.

/** @typedef {{scale: number, x: number, y: number}} View */
/** @typedef {{corner: Point, size: Point}} Box */

/** A pointer that moves less than this many pixels has tapped, and not dragged. */
export const TAP_DISTANCE = 6;
const LARGEST_SCALE = 4;

/** @type {Record<string, Point | undefined>} */
const PANS = { ArrowLeft: [80, 0], ArrowRight: [-80, 0], ArrowUp: [0, 80], ArrowDown: [0, -80] };
/** @type {Record<string, number | undefined>} */
const ZOOMS = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 };

export class Camera {
  /** @type {View} */ view = { scale: 1, x: 0, y: 0 };
  /** What the picture covers, in its own coordinates. @type {Box} */
  content = { corner: [0, 0], size: [1, 1] };
  /** Until the user moves the view, it is fitted again whenever the window changes. */
  isFitted = true;
  /** @type {Map<number, Point>} */ pointers = new Map();
  distanceDragged = 0;
  /** @type {(point: Point) => void} */ onTap = () => {};

  /**
   * @param {HTMLElement | SVGElement} frame
   * @param {{leastFit: number, largestFit: number, leftMargin: number}} options The scales that fitting may choose.
   * @param {() => void} onMove
   */
  constructor(frame, options, onMove) {
    this.frame = /** @type {HTMLElement} */ (frame);
    this.options = options;
    this.onMove = onMove;
    this.listen();
    new ResizeObserver(() => (this.isFitted ? this.fit() : onMove())).observe(frame);
  }

  listen() {
    this.frame.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      if (this.pointers.size === 0) this.distanceDragged = 0;
      this.pointers.set(event.pointerId, this.inFrame(event));
      this.frame.setPointerCapture(event.pointerId);
    });
    this.frame.addEventListener("pointermove", (event) => this.follow(event));
    this.frame.addEventListener("pointerup", (event) => {
      const isTap = this.pointers.delete(event.pointerId) && this.distanceDragged < TAP_DISTANCE;
      if (isTap) this.onTap(this.inFrame(event));
    });
    this.frame.addEventListener("pointercancel", (event) => this.pointers.delete(event.pointerId));
    this.frame.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), this.inFrame(event));
    });
  }

  /** One pointer pans. With two, each pans by half its motion, and their distance zooms. @param {PointerEvent} event */
  follow(event) {
    const before = this.pointers.get(event.pointerId);
    if (!before) return;
    const now = this.inFrame(event);
    this.pointers.set(event.pointerId, now);
    const other = [...this.pointers.values()].find((point) => point !== now);
    this.distanceDragged += other ? Infinity : distance(before, now);
    if (this.distanceDragged < TAP_DISTANCE) return;
    this.pan((now[0] - before[0]) / this.pointers.size, (now[1] - before[1]) / this.pointers.size);
    if (other) {
      const middle = /** @type {Point} */ ([(now[0] + other[0]) / 2, (now[1] + other[1]) / 2]);
      this.zoom(Math.max(1, distance(now, other)) / Math.max(1, distance(before, other)), middle);
    }
  }

  /** Shift and an arrow pan, + and − zoom, and 0 fits. Returns whether the key was one of those. @param {KeyboardEvent} event */
  press(event) {
    const pan = event.shiftKey && PANS[event.key];
    const zoom = ZOOMS[event.key];
    if (pan) this.pan(...pan);
    else if (zoom) this.zoom(zoom);
    else if (event.key === "0") this.fitWhole();
    else return false;
    return true;
  }

  /** @param {MouseEvent} event @returns {Point} */
  inFrame(event) {
    const { left, top } = this.frame.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  /** @param {Point} point @returns {Point} */
  onScreen([x, y]) {
    return [x * this.view.scale + this.view.x, y * this.view.scale + this.view.y];
  }

  /** @param {Point} point @returns {Point} */
  inPicture([x, y]) {
    return [(x - this.view.x) / this.view.scale, (y - this.view.y) / this.view.scale];
  }

  /** The scale at which all the content is in view. */
  wholeScale() {
    const [width, height] = this.content.size;
    const across = (this.frame.clientWidth - this.options.leftMargin - 16) / width;
    return Math.max(1e-6, Math.min(across, (this.frame.clientHeight - 16) / height));
  }

  /** Centres the content. If it is too large at the least scale, its top left corner is shown. */
  fit() {
    const { leastFit, largestFit, leftMargin } = this.options;
    const { corner, size } = this.content;
    const scale = Math.max(leastFit, Math.min(largestFit, this.wholeScale()));
    const left = leftMargin + Math.max(0, (this.frame.clientWidth - leftMargin - size[0] * scale) / 2);
    const top = Math.max(0, (this.frame.clientHeight - size[1] * scale) / 2);
    this.move({ scale, x: left - corner[0] * scale, y: top - corner[1] * scale });
    this.isFitted = true;
  }

  /** The user has asked to see everything, however small that makes it. */
  fitWhole() {
    this.options.leastFit = 0;
    this.fit();
  }

  /** Pans, if need be, so that a point of the picture is in view. @param {Point} point @param {number} margin */
  reveal(point, margin = 8) {
    const [x, y] = this.onScreen(point);
    const { clientWidth, clientHeight } = this.frame;
    const isHidden =
      x < this.options.leftMargin + margin ||
      y < margin ||
      x > clientWidth - margin ||
      y > clientHeight - margin;
    if (isHidden && clientWidth > 0) this.pan(clientWidth / 2 - x, clientHeight / 2 - y);
  }

  /** @param {number} dx @param {number} dy */
  pan(dx, dy) {
    this.move({ ...this.view, x: this.view.x + dx, y: this.view.y + dy });
  }

  /** @param {number} factor @param {Point} about The point of the screen that stays where it is. */
  zoom(factor, [x, y] = [this.frame.clientWidth / 2, this.frame.clientHeight / 2]) {
    const leastScale = Math.min(1, this.wholeScale()) / 3;
    const scale = Math.min(LARGEST_SCALE, Math.max(leastScale, this.view.scale * factor));
    const ratio = scale / this.view.scale;
    this.move({ scale, x: x - (x - this.view.x) * ratio, y: y - (y - this.view.y) * ratio });
  }

  /** @param {View} view */
  move(view) {
    this.view = view;
    this.isFitted = false;
    this.onMove();
  }

  /** Connects the three buttons in `holder`, which zoom in, zoom out and fit. @param {HTMLElement} holder */
  connectButtons(holder) {
    const [zoomIn, zoomOut, fit] = holder.querySelectorAll("button");
    zoomIn.onclick = () => this.zoom(1.5);
    zoomOut.onclick = () => this.zoom(1 / 1.5);
    fit.onclick = () => this.fitWhole();
  }
}

/** @param {Point} a @param {Point} b */
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
