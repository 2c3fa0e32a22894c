// Pan and zoom: which part of a drawing its element shows. The owner does the showing, when told of a move.

/** @typedef {[number, number]} Point */
/** @typedef {[number, number, number, number]} Box Left, top, width and height, in the drawing's units. */
/**
 * @typedef {object} Options
 * @property {() => void} moved Called after every change.
 * @property {boolean} [free] It may leave the drawing, and stays put when that changes. For editing.
 * @property {boolean} [scrolls] The element scrolls by itself under a finger.
 * @property {() => boolean} [holds] Whether the pointer is dragging something of the owner's.
 */

export const ZOOM_STEP = 1.4;
const MARGIN = 12;
const DRAG_THRESHOLD = 5;
const SLIGHT_RESIZE = 30;

/** @type {(a: Point, b: Point) => number} */
export const distance = ([ax, ay], [bx, by]) => Math.sqrt((bx - ax) ** 2 + (by - ay) ** 2);
/** @type {(value: number, least: number, most: number) => number} */
export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

export class Camera {
  // The point of the drawing that is in the middle.
  x = 0;
  y = 0;
  zoom = 1;
  width = 0;
  height = 0;
  // Whether the visitor chose what is shown.
  steered = false;
  /** @type {Box} */
  box = [0, 0, 1, 1];
  // Left to itself it zooms no further out or in than this.
  limits = [0, 1];
  /** @type {Map<number, Point>} */
  #pointers = new Map();
  #element;
  #options;

  /**
   * @param {HTMLElement} element
   * @param {Options} options
   */
  constructor(element, options) {
    this.#element = element;
    this.#options = options;
    new ResizeObserver(() => this.measure()).observe(element);
    element.addEventListener("pointerdown", (event) => {
      if (event.isPrimary) this.#pointers.clear();
      if (event.button === 0) this.#pointers.set(event.pointerId, this.spot(event));
    });
    element.addEventListener("pointermove", (event) => this.#drag(event));
    for (const end of /** @type {const} */ (["pointerup", "pointercancel"]))
      element.addEventListener(end, (event) => this.#pointers.delete(event.pointerId));
    element.addEventListener("wheel", (event) => this.#wheel(event));
    element.addEventListener("touchmove", (event) => {
      const ours = event.touches.length > 1 || options.holds?.() || this.#pansByTouch;
      if (ours && event.cancelable) event.preventDefault();
    });
  }

  get viewBox() {
    return [...this.toDrawing([0, 0]), this.width / this.zoom, this.height / this.zoom].join(" ");
  }

  get showsAll() {
    return this.zoom <= this.filling() * 1.001;
  }

  /**
   * The zoom at which something of this size fills the element.
   * @param {number[]} size
   */
  filling([width, height] = this.box.slice(2)) {
    return Math.max(Math.min((this.width - 2 * MARGIN) / width, (this.height - 2 * MARGIN) / height), 1e-12);
  }

  measure() {
    const { offsetWidth: width, offsetHeight: height } = this.#element;
    if (!width || !height || (width === this.width && height === this.height)) return;
    const slight = width === this.width && Math.abs(height - this.height) <= SLIGHT_RESIZE;
    Object.assign(this, { width, height });
    if (!this.#options.free) this.settle();
    else if (this.steered || slight || this.#options.holds?.()) this.#move();
    else this.fit();
  }

  // Follows a change of `box` or `limits`, keeping the visitor's zoom.
  settle() {
    if (!this.steered) this.zoom = this.#fitted;
    this.#move();
  }

  fit() {
    const [left, top, width, height] = this.box;
    Object.assign(this, { x: left + width / 2, y: top + height / 2, steered: false });
    this.settle();
  }

  /**
   * @param {number} factor
   * @param {Point} around On the screen.
   */
  zoomBy(factor, around = [this.width / 2, this.height / 2]) {
    const [x, y] = this.toDrawing(around);
    const whole = Math.min(this.filling(), this.limits[1]);
    this.zoom = clamp(
      this.zoom * factor,
      this.#options.free ? whole / 4 : whole,
      Math.max(3, 8 * this.#fitted),
    );
    this.steered = Boolean(this.#options.free) || this.zoom !== this.#fitted;
    this.#move(x - (around[0] - this.width / 2) / this.zoom, y - (around[1] - this.height / 2) / this.zoom);
  }

  /**
   * Centres `box` across or down, where it is not in view, or `always`.
   * @param {Box} box
   */
  reveal([left, top, width, height], always = false) {
    const [start, end] = [this.toScreen([left, top]), this.toScreen([left + width, top + height])];
    const hidden = [this.width, this.height].map(
      (size, axis) => always || start[axis] < 0 || end[axis] > size,
    );
    this.#move(hidden[0] ? left + width / 2 : this.x, hidden[1] ? top + height / 2 : this.y);
  }

  /**
   * Zooms in on `box`, with `room` pixels to spare across and down.
   * @param {Box} box
   * @param {Point} room
   */
  frame([left, top, width, height], room) {
    const zoom = Math.min((this.width - room[0]) / width, (this.height - room[1]) / height, 1.2);
    if (zoom <= this.#fitted) return this.fit();
    Object.assign(this, { zoom, steered: true });
    this.#move(left + width / 2, top + height / 2);
  }

  /**
   * @param {MouseEvent} event
   * @returns {Point}
   */
  spot(event) {
    const frame = this.#element.getBoundingClientRect();
    return [event.clientX - frame.left, event.clientY - frame.top];
  }

  /** @type {(spot: Point) => Point} */
  toDrawing = ([x, y]) => [
    this.x + (x - this.width / 2) / this.zoom,
    this.y + (y - this.height / 2) / this.zoom,
  ];

  /** @type {(point: Point) => Point} */
  toScreen = ([x, y]) => [
    (x - this.x) * this.zoom + this.width / 2,
    (y - this.y) * this.zoom + this.height / 2,
  ];

  get #fitted() {
    return clamp(this.filling(), this.limits[0], Math.max(...this.limits));
  }

  // One finger scrolls the page, unless there is more of the drawing to see.
  get #pansByTouch() {
    return this.#options.free ? this.steered : !this.#options.scrolls && !this.showsAll;
  }

  #move(x = this.x, y = this.y) {
    if (!this.width) return;
    const [left, top, width, height] = this.box;
    /** @type {(wanted: number, start: number, length: number, room: number) => number} */
    const within = (wanted, start, length, room) => {
      const half = Math.min((room / 2 - MARGIN) / this.zoom, length / 2);
      return this.#options.free ? wanted : clamp(wanted, start + half, start + length - half);
    };
    [this.x, this.y] = [within(x, left, width, this.width), within(y, top, height, this.height)];
    this.#options.moved();
  }

  /** @param {PointerEvent} event */
  #drag(event) {
    const before = this.#pointers.get(event.pointerId);
    if (!before || !event.buttons) return;
    const spot = this.spot(event);
    const other = [...this.#pointers].find(([id]) => id !== event.pointerId)?.[1];
    const idle = this.#options.holds?.() || (event.pointerType === "touch" && !this.#pansByTouch);
    const still =
      !this.#element.hasPointerCapture(event.pointerId) && distance(before, spot) <= DRAG_THRESHOLD;
    if (!other && (idle || still)) return;
    // Only now, since it keeps the release from counting as a click on what is under it.
    this.#element.setPointerCapture(event.pointerId);
    this.#pointers.set(event.pointerId, spot);
    if (other) return this.#pinch(before, spot, other);
    this.steered ||= Boolean(this.#options.free);
    this.#move(this.x - (spot[0] - before[0]) / this.zoom, this.y - (spot[1] - before[1]) / this.zoom);
  }

  /** @type {(before: Point, spot: Point, other: Point) => void} */
  #pinch = (before, spot, other) => {
    this.x -= (spot[0] - before[0]) / 2 / this.zoom;
    this.y -= (spot[1] - before[1]) / 2 / this.zoom;
    const middle = /** @type {Point} */ (spot.map((part, axis) => (part + other[axis]) / 2));
    this.zoomBy(distance(spot, other) / (distance(before, other) || 1), middle);
  };

  /**
   * The plain wheel scrolls. A trackpad's pinch arrives as a wheel with Ctrl.
   * @param {WheelEvent} event
   */
  #wheel(event) {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    this.zoomBy(Math.exp(-clamp(event.deltaY, -30, 30) / 100), this.spot(event));
  }
}

/**
 * The least box around some places.
 * @param {{ x: number, y: number }[]} places
 * @returns {Box}
 */
export function boxAround(places, margin = 0) {
  const [xs, ys] = [places.map(({ x }) => x), places.map(({ y }) => y)];
  const [left, top] = [Math.min(...xs) - margin, Math.min(...ys) - margin];
  return [left, top, Math.max(...xs) + margin - left, Math.max(...ys) + margin - top];
}
