// The interactive picture of the graph: a scene and a page's marks go in, and events come out.
// It needs no server. Give `element` a size, and the page view.css.
/** @import { Point } from "../camera.js" */
/** @import { Marks, Scene, Thing } from "./types.js" */
import { Camera, clamp, distance } from "../camera.js";
import { html, patchChildren, replace, setAttribute, shape } from "../dom.js";
import { keepOneStop, makeRoving } from "../roving.js";
import { distanceTo, routesOf } from "./curves.js";
import { Drawing } from "./drawing.js";
import { animateChange } from "./motion.js";

/**
 * Agents are numbered as in the scene on show, and points are in its units.
 * @typedef {object} Options
 * @property {boolean} [free] For editing: the camera may leave the drawing, and stays put when that changes.
 * @property {number} [largest] How much a small scene is magnified at most.
 * @property {(thing: Thing, how: { point: Point, touch: boolean }) => void} [onTap] Also by a button's key.
 * @property {(thing: Thing, point: Point) => void} [onDoubleTap]
 * @property {(agent: number | null) => void} [onPoint] The mouse or the focus reached an agent, or left.
 * @property {(agent: number, target: number | null, point: Point) => void} [onDrop] See `drag` in Marks.
 * @property {(event: KeyboardEvent) => void} [onKey] With this the picture is one stop, with the page's keys.
 * @property {() => void} [onCamera]
 */
/**
 * A pointer that is down. It holds an agent by `name`, since a new scene may come meanwhile.
 * @typedef {{ from: Point, slack: number, name?: string, to?: Point }} Press
 */

const DOUBLE_TAP_MS = 400;
const CROWD = 60;

export class GraphView {
  surface = shape("svg", { class: "surface" });
  #tooltip = html("div", { class: "tooltip", role: "tooltip", hidden: true });
  element = html("div", { class: "graph-view" }, this.surface, this.#tooltip);
  #drawing = new Drawing();
  #options;
  #scene = /** @type {Scene} */ (/** @type {unknown} */ (null));
  /** @type {Marks} */
  #marks = {};
  /** @type {Press | null} */
  #press = null;
  /** @type {{ thing: Thing, from: Point, time: number, touch: boolean } | null} */
  #lastTap = null;
  /** @type {number | null} */
  #pointed = null;
  #frame = 0;

  /** @param {Options} options */
  constructor(options = {}) {
    this.#options = options;
    const { element, surface } = this;
    this.camera = new Camera(element, {
      free: options.free,
      holds: () => this.dragging,
      moved: () => {
        setAttribute(surface, "viewBox", this.camera.viewBox);
        options.onCamera?.();
      },
    });
    surface.setAttribute("tabindex", options.onKey ? "0" : "-1");
    surface.addEventListener("keydown", (event) => options.onKey?.(event));
    element.addEventListener("pointerdown", (event) => this.#begin(event));
    element.addEventListener("pointermove", (event) => this.#follow(event));
    element.addEventListener("pointerup", (event) => this.#end(event));
    element.addEventListener("pointercancel", () => this.#abandon());
    element.addEventListener("pointerleave", () => this.#point(null));
    element.addEventListener("dblclick", () => this.#lastTap?.touch || this.#doubleTap());
    // Focus is given in `#begin`. Left to the browser, it would be taken from a name being typed.
    element.addEventListener("mousedown", (event) => event.preventDefault());
    element.addEventListener("click", (event) => {
      const thing = !event.detail && thingOf(event);
      if (thing) options.onTap?.(thing, { point: [0, 0], touch: false });
    });
    element.addEventListener("focusin", (event) => this.#focus(thingOf(event)));
    element.addEventListener("focusout", () => this.#point(null));
  }

  get dragging() {
    return this.#press?.name !== undefined;
  }

  /**
   * @param {Scene} scene
   * @param {Marks} marks
   */
  show(scene, marks = {}) {
    const [before, { camera, surface }, { free, largest = 1.35, onKey }] = [this.#scene, this, this.#options];
    [this.#scene, this.#marks] = [scene, marks];
    const buttons = marks.agentButtons || marks.tieButtons;
    setAttribute(surface, "role", onKey ? "application" : buttons ? "group" : "img");
    setAttribute(surface, "aria-label", marks.label ?? scene.summary);
    setAttribute(surface, "data-role", marks.role || null);
    setAttribute(surface, "data-box", scene.box.join(" "));
    surface.classList.toggle("crowded", scene.nodes.length > CROWD);
    surface.style.setProperty("--unit", `${scene.unit}px`);
    animateChange(surface, marks.still ? null : before, scene, () => this.#draw());
    for (const group of surface.querySelectorAll(".nodes, .tie-buttons")) {
      if (buttons && !group.hasAttribute("tabindex")) makeRoving(/** @type {SVGElement} */ (group));
      if (buttons) keepOneStop(group);
    }
    if (scene.nodes !== before?.nodes) this.#tooltip.hidden = true;
    const reframed = String(scene.box) !== String(camera.box);
    [camera.box, camera.limits[1]] = [scene.box, largest / scene.unit];
    if (!before || (reframed && !free)) camera.fit();
  }

  /**
   * The agent within `slack` pixels of a point, or else the arrow or tie.
   * @param {Point} point
   * @returns {Thing & { hover?: string } | null}
   */
  thingAt(point, slack = 4) {
    const { nodes, ties, arrows } = this.#scene;
    const agent = this.#agentAt(point, slack);
    if (agent !== null)
      return { agent, hover: nodes[agent].hover === nodes[agent].text ? "" : nodes[agent].hover };
    const [routes, reach] = [routesOf(this.#scene), (slack + 4) / this.camera.zoom];
    const shapes = routes.arrows(arrows);
    const link =
      arrows[
        nearest(
          shapes.map(({ shaft }) => distanceTo(point, shaft)),
          reach,
        ) ?? -1
      ] ??
      ties[
        nearest(
          ties.map(({ u, v }) => distanceTo(point, routes.tie(u, v))),
          reach,
        ) ?? -1
      ];
    return link ? { tie: [link.u, link.v], hover: link.hover } : null;
  }

  /** @type {(point: Point, slack: number, except?: number) => number | null} */
  #agentAt = (point, slack, except) =>
    nearest(
      this.#scene.nodes.map(({ x, y, radius }, at) =>
        at === except ? Infinity : distance([x, y], point) - radius,
      ),
      slack / this.camera.zoom,
    );

  // Over another agent a drag always pulls a line, and its `point` is where the line or the agent ends up.
  get #drag() {
    const [press, { nodes }, { camera }] = [this.#press, this.#scene, this];
    const agent = press?.to ? nodes.findIndex(({ name }) => name === press.name) : -1;
    if (!press?.to || agent < 0) return null;
    const [start, end] = [camera.toDrawing(press.from), camera.toDrawing(press.to)];
    const target = this.#agentAt(end, press.slack, agent);
    const pulls = target !== null || this.#marks.drag === "pull";
    const { x, y } = nodes[target ?? agent];
    /** @type {Point} */
    const point = target !== null ? [x, y] : pulls ? end : [x + end[0] - start[0], y + end[1] - start[1]];
    return { agent, target, pulls, point };
  }

  #draw() {
    cancelAnimationFrame(this.#frame);
    let [scene, marks] = [this.#scene, this.#marks];
    const drag = this.#drag;
    /** @type {Point[] | undefined} */
    let pull;
    if (drag) {
      const [node, [x, y], own] = [scene.nodes[drag.agent], drag.point, marks.agent];
      if (drag.pulls) pull = [[node.x, node.y], drag.point];
      else scene = { ...scene, nodes: scene.nodes.with(drag.agent, { ...node, x, y }) };
      marks = {
        ...marks,
        agent: (at) => ({ ...own?.(at), ...(at === drag.target && { ring: "selected" }) }),
      };
    }
    patchChildren(this.surface, marks.hidden ? [] : this.#drawing.layers(scene, marks, pull));
  }

  /** @param {PointerEvent} event */
  #begin(event) {
    if (event.button !== 0 || !this.#scene) return;
    if (!event.isPrimary) return this.#abandon();
    const [from, slack] = [this.camera.spot(event), event.pointerType === "touch" ? 12 : 4];
    this.surface.focus(/** @type {FocusOptions} */ ({ preventScroll: true, focusVisible: false }));
    this.#tooltip.hidden = true;
    const agent = this.#marks.drag ? this.#agentAt(this.camera.toDrawing(from), slack) : null;
    this.#press = { from, slack, name: this.#scene.nodes[agent ?? -1]?.name };
    if (this.dragging) this.element.setPointerCapture(event.pointerId);
  }

  /** @param {PointerEvent} event */
  #follow(event) {
    const [press, { camera }] = [this.#press, this];
    const spot = camera.spot(event);
    if (!event.buttons && this.#scene) return this.#point(this.thingAt(camera.toDrawing(spot)), spot);
    if (!press || (!press.to && distance(spot, press.from) <= press.slack)) return;
    press.to = [clamp(spot[0], 0, camera.width), clamp(spot[1], 0, camera.height)];
    this.#point(null);
    cancelAnimationFrame(this.#frame);
    if (this.dragging) this.#frame = requestAnimationFrame(() => this.#draw());
  }

  /** @param {PointerEvent} event */
  #end(event) {
    if (!this.#press) return;
    const [{ from, slack, to }, drag] = [this.#press, this.#drag];
    this.#abandon();
    // A line that ends on the agent it came from is taken back.
    const idle = drag?.pulls && this.#agentAt(drag.point, slack) === drag.agent;
    if (drag && !idle) this.#options.onDrop?.(drag.agent, drag.target, drag.point);
    if (to) return;
    const [point, touch, previous] = [
      this.camera.toDrawing(from),
      event.pointerType === "touch",
      this.#lastTap,
    ];
    const thing = this.thingAt(point, slack);
    this.#lastTap = { thing, from, time: event.timeStamp, touch };
    this.#options.onTap?.(thing, { point, touch });
    // Not every browser turns two taps into a double click.
    const soon = previous?.touch && event.timeStamp - previous.time < DOUBLE_TAP_MS;
    if (soon && distance(from, previous.from) < 3 * slack) this.#doubleTap();
  }

  #abandon() {
    const drawn = this.dragging && this.#press?.to;
    this.#press = null;
    if (drawn) this.#draw();
  }

  #doubleTap() {
    const tap = this.#lastTap;
    this.#lastTap = null;
    if (tap) this.#options.onDoubleTap?.(tap.thing, this.camera.toDrawing(tap.from));
  }

  /** @param {Thing} thing */
  #focus(thing) {
    if (!thing) return;
    const { x, y, radius } = this.#scene.nodes[thing.agent ?? thing.tie?.[0] ?? 0];
    this.camera.reveal([x - radius, y - radius, 2 * radius, 2 * radius]);
    this.#point(thing);
  }

  /**
   * @param {Thing & { hover?: string } | null} thing
   * @param {Point} [spot] The mouse's, beside which the arithmetic is shown.
   */
  #point(thing, spot) {
    const [tooltip, { camera }, agent] = [this.#tooltip, this, thing?.agent ?? null];
    setAttribute(this.element, "data-over", thing && (thing.tie ? "tie" : "agent"));
    const [layer, tie] = [this.surface.querySelector(".pointed"), this.#marks.tieButtons && thing?.tie];
    if (layer && (tie || layer.firstChild))
      replace(layer, tie && shape("path", { d: routesOf(this.#scene).path([tie]) }));
    if (agent !== this.#pointed) this.#options.onPoint?.((this.#pointed = agent));
    tooltip.hidden = !spot || !thing?.hover;
    if (!spot || !thing?.hover) return;
    tooltip.textContent = thing.hover;
    const [[x, y], { offsetWidth: width, offsetHeight: height }] = [spot, tooltip];
    const top = y + 20 + height < camera.height ? y + 20 : Math.max(y - 12 - height, 0);
    tooltip.style.translate = `${Math.max(4, Math.min(x + 12, camera.width - width - 4))}px ${top}px`;
  }
}

/** @type {(event: Event) => Thing} */
const thingOf = ({ target }) => {
  const button = /** @type {SVGElement | null} */ (/** @type {Element} */ (target).closest("[role=button]"));
  const { agent, tie } = button?.dataset ?? {};
  return agent ? { agent: Number(agent) } : tie ? { tie: tie.split("-").map(Number) } : null;
};

/**
 * The position of the least gap, if that is `within` reach.
 * @type {(gaps: number[], within: number) => number | null}
 */
const nearest = (gaps, within) => {
  const least = gaps.reduce((a, b) => Math.min(a, b), Infinity);
  return least <= within ? gaps.lastIndexOf(least) : null;
};
