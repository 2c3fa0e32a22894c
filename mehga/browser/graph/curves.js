// The shapes of ties and arrows. They equal those of mehga/picture/curves.py and arrows.py, which say why.
/** @import { Point } from "../camera.js" */
/** @import { Arrow, Disc, Node, Scene } from "./types.js" */
import { clamp, distance } from "../camera.js";

/** @typedef {[Point, Point, Point]} Curve A quadratic: its start, control point and end. */
/**
 * It is `blocked` if it may cross a third agent. The paths are kept once they are known.
 * @typedef {Curve & { blocked?: boolean, path?: string, inner?: string }} Route
 */
/** @typedef {{ shaft: Curve, head: Point[], blocked?: boolean }} ArrowShape */

const MOST_CHECKS = 250_000;
const BENDS = Array.from({ length: 81 }, (_, turn) => ((turn % 2 ? 1 : -1) * Math.ceil(turn / 2)) / 40);

/** @type {WeakMap<Scene["ties"], Routes>} */
const known = new WeakMap();

/**
 * Worked out once for as long as no agent moves.
 * @param {Pick<Scene, "ties" | "unit"> & { nodes: (Disc & Partial<Node>)[] }} scene
 */
export function routesOf(scene) {
  const { nodes, ties } = scene;
  const before = known.get(ties);
  /** @type {(old: Disc, agent: number) => boolean} */
  const stays = ({ x, y, radius }, at) =>
    x === nodes[at].x && y === nodes[at].y && radius === nodes[at].radius;
  if (before?.nodes.length === nodes.length && before.nodes.every(stays)) return before;
  const routes = new Routes(nodes, ties.length, scene.unit);
  known.set(ties, routes);
  return routes;
}

class Routes {
  /** @type {Map<number, Route>} */
  #curves = new Map();
  #avoids;

  /**
   * @param {(Disc & Partial<Node>)[]} nodes
   * @param {number} ties
   * @param {number} unit
   */
  constructor(nodes, ties, unit) {
    this.nodes = nodes;
    this.unit = unit;
    this.#avoids = nodes.length * ties <= MOST_CHECKS;
  }

  /**
   * From centre to centre. With a `spread` it keeps that far to its left, clear of the way back.
   * @param {number} u
   * @param {number} v
   */
  tie(u, v, spread = 0) {
    const key = (u * this.nodes.length + v) * (spread ? -1 : 1);
    if (!this.#curves.has(key)) {
      const detour = this.#detour(Math.min(u, v), Math.max(u, v), spread);
      const curve = bent(this.nodes[u], this.nodes[v], Math.sign(v - u) * (detour ?? 0) + spread);
      this.#curves.set(key, Object.assign(curve, { blocked: detour === null }));
    }
    return /** @type {Route} */ (this.#curves.get(key));
  }

  /** @param {number[][]} ties */
  path(ties) {
    return ties.map(([u, v]) => (this.tie(u, v).path ??= pathOf(this.tie(u, v)))).join("");
  }

  /** @param {{ u: number, v: number }[]} ties */
  rimToRim(ties) {
    const { nodes } = this;
    return ties
      .map(({ u, v }) => (this.tie(u, v).inner ??= pathOf(trimmed(this.tie(u, v), nodes[u].radius, nodes[v].radius))))
      .join("");
  }

  /**
   * @param {Pick<Arrow, "u" | "v" | "width">[]} arrows
   * @returns {ArrowShape[]} Those of the `first` so many.
   */
  arrows(arrows, first = arrows.length) {
    const { nodes, unit } = this;
    const present = new Set(arrows.map(({ u, v }) => u * nodes.length + v));
    return arrows.slice(0, first).map(({ u, v, width }) => {
      const [a, b] = [nodes[u], nodes[v]];
      const length = Math.hypot(b.x - a.x, b.y - a.y);
      let spread = present.has(v * nodes.length + u) ? Math.min(length * 0.2, 28 * unit) : 0;
      if (a.halo && length - a.radius - b.radius < 20 * unit) spread = 26 * unit;
      return arrowAlong(this.tie(u, v, spread), a.radius, b.radius + 1.5 * unit, width, unit);
    });
  }

  /**
   * The bend that clears all others, or null if none was found.
   * @type {(u: number, v: number, spread: number) => number | null}
   */
  #detour = (u, v, spread) => {
    const [a, b] = [this.nodes[u], this.nodes[v]];
    const [run, rise] = [b.x - a.x, b.y - a.y];
    const length = Math.hypot(run, rise);
    if (!this.#avoids || !length) return null;
    const others = [];
    for (const other of this.nodes) {
      const share = ((other.x - a.x) * run + (other.y - a.y) * rise) / length ** 2;
      const left = ((other.x - a.x) * rise - (other.y - a.y) * run) / length;
      if (other !== a && other !== b && share > 0 && share < 1)
        others.push({ share, left, radius: other.radius });
    }
    let [best, highest] = [0, 0];
    for (const bend of BENDS) {
      const worth = 1 - 0.8 * Math.abs(bend);
      if (worth <= highest) break;
      let room = 1;
      for (const side of spread ? [bend * length + spread, bend * length - spread] : [bend * length]) {
        for (const { share, left, radius } of others) {
          const slope = (2 * (1 - 2 * share) * side) / length;
          const away = Math.abs(left - 2 * share * (1 - share) * side) / Math.sqrt(1 + slope * slope);
          room = Math.min(room, (away - radius) / (0.3 * radius + 3 * this.unit));
          if (room * worth <= highest) break;
        }
      }
      if (room * worth > highest + 1e-9) [best, highest] = [bend * length, room * worth];
    }
    return highest ? best : null;
  };
}

/** @type {(a: Disc, b: Disc, bend: number) => Curve} */
const bent = (a, b, bend) => {
  const share = bend && bend / Math.hypot(b.x - a.x, b.y - a.y);
  return [
    [a.x, a.y],
    [(a.x + b.x) / 2 + (b.y - a.y) * share, (a.y + b.y) / 2 - (b.x - a.x) * share],
    [b.x, b.y],
  ];
};

/**
 * The point at `share` of the way. With `other`, the control point of the part between the two.
 * @type {(curve: Curve, share: number, other?: number) => Point}
 */
export const along = ([start, control, end], share, other = share) => {
  const [first, last] = [(1 - share) * (1 - other), share * other];
  const mix = (/** @type {0 | 1} */ axis) =>
    first * start[axis] + (1 - first - last) * control[axis] + last * end[axis];
  return [mix(0), mix(1)];
};

/**
 * The share of the way at which the curve is `gap` from its end.
 * @type {(curve: Curve, gap: number) => number}
 */
const shortOfEnd = (curve, gap) => {
  if (!gap) return 1;
  let share = Math.min(gap / (2 * distance(curve[1], curve[2]) || gap), 1);
  for (let round = 0; round < 2; round++)
    share = Math.min((share * gap) / (distance(along(curve, 1 - share), curve[2]) || gap), 1);
  return 1 - share;
};

/** @type {(curve: Curve, gap: number, length: number, wing: number) => Point[]} */
export const headOn = (curve, gap, length, wing) => {
  const [tip, base] = [gap, gap + length].map((each) => along(curve, shortOfEnd(curve, each)));
  const [dx, dy] = [0, 1].map((axis) => (tip[axis] - base[axis]) / (distance(base, tip) || 1));
  const [x, y] = [tip[0] - dx * length, tip[1] - dy * length];
  return [tip, [x - dy * wing, y + dx * wing], [x + dy * wing, y - dx * wing]];
};

/** @type {(curve: Route, before: number, after: number, width: number, unit: number) => ArrowShape} */
const arrowAlong = (curve, before, after, width, unit) => {
  const [start, , end] = trimmed(curve, before, after);
  const span = distance(start, end);
  const length = Math.min(2.1 * width + Math.min(6 * unit, 4 * width), Math.max(span * 0.45, 2 * width));
  const head = headOn(curve, after, length, Math.max(length * 0.48, width));
  return { shaft: trimmed(curve, before, after + 0.9 * length), head, blocked: curve.blocked };
};

/** @type {(from: Disc, to: Disc, width: number) => ArrowShape} */
export const straightArrow = (from, to, width) =>
  arrowAlong(bent(from, to, 0), from.radius, to.radius + 1.5, width, 1);

/**
 * The part that starts `before` and ends `after` so far from the ends.
 * @type {(curve: Curve, before: number, after: number) => Curve}
 */
const trimmed = (curve, before, after) => {
  const [from, to] = [1 - shortOfEnd([curve[2], curve[1], curve[0]], before), shortOfEnd(curve, after)];
  return [along(curve, from), along(curve, from, to), along(curve, to)];
};

/** @type {(curve: Curve) => boolean} */
const isStraight = ([start, control, end]) =>
  distance(control, [(start[0] + end[0]) / 2, (start[1] + end[1]) / 2]) <= 1e-6 * distance(start, end);

/** @type {(curve: Curve) => string} */
export const pathOf = (curve) => `M${curve[0]}${isStraight(curve) ? "L" : `Q${curve[1]} `}${curve[2]}`;

/** @type {(point: Point, curve: Curve) => number} */
export const distanceTo = ([x, y], curve) => {
  const pieces = isStraight(curve) ? 1 : 8;
  let least = Infinity;
  for (let piece = 0; piece < pieces; piece++) {
    const [[ax, ay], [bx, by]] = [along(curve, piece / pieces), along(curve, (piece + 1) / pieces)];
    const [dx, dy] = [bx - ax, by - ay];
    const share = clamp(((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1), 0, 1);
    least = Math.min(least, Math.hypot(x - ax - share * dx, y - ay - share * dy));
  }
  return least;
};
