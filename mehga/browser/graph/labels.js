// Finds room for the labels that a scene leaves to the browser: amounts of envy, tags, and names in a crowd.
/** @import { Point } from "../camera.js" */
/** @import { Curve } from "./curves.js" */
/** @import { Arrow, Disc, Label, Node, Scene } from "./types.js" */
import { clamp, distance } from "../camera.js";
import { textWidth } from "../text_width.js";
import { along, routesOf } from "./curves.js";

/** @typedef {{ at: Point, half: Point }} Area Its middle, and half its width and height. */

const MOST_AMOUNTS = 24;
// Among more agents, an amount must hide nobody and no name, and needs this much room, in squares of its size.
const CROWD = { agents: 12, room: 160 };
const MOST_NAMED = 6;
const SHARES = [0.5, 0.38, 0.62, 0.28, 0.72];
/** @type {(eighths: number[]) => Point[]} */
const headings = (eighths) => eighths.map((n) => [Math.cos((n * Math.PI) / 4), Math.sin((n * Math.PI) / 4)]);

/** @type {(a: Area, b: Area) => boolean} */
const overlap = (a, b) =>
  Math.abs(a.at[0] - b.at[0]) < a.half[0] + b.half[0] && Math.abs(a.at[1] - b.at[1]) < a.half[1] + b.half[1];
/** @type {(area: Area, others: Area[]) => number} */
const hides = (area, others) => others.filter((other) => overlap(area, other)).length;
/** @type {(disc: Disc) => Area} */
const areaOf = ({ x, y, radius }) => ({ at: [x, y], half: [radius, radius] });

/** @type {(curve: Curve, label: Label) => Point} */
export const placeOf = (curve, { share, offset }) => {
  const [x, y] = along(curve, share);
  return [x + offset[0], y + offset[1]];
};

/**
 * Each line of a caption. Beside the circle it is set against it, so that a short house stays close.
 * @param {Node} node
 */
export function captionLines({ caption, radius }) {
  if (!caption) return [];
  const { lines, size, dx, dy, half } = caption;
  const side = Math.abs(dx) - half[0] > radius && Math.abs(dy) < 0.8 * radius ? Math.sign(dx) : 0;
  return lines.map(([text, bold, drop]) => ({
    text,
    bold,
    size,
    side,
    x: dx - side * half[0],
    y: dy + drop,
  }));
}

/** @type {(nodes: Node[]) => Area[]} */
const captionAreas = (nodes) =>
  nodes.filter(({ caption }) => caption).flatMap((node) =>
    captionLines(node).map(({ text, size, side, x, y }) => {
      const wide = 0.28 * size * text.length;
      return /** @type {Area} */ ({
        at: [node.x + x + side * wide, node.y + y],
        half: [wide, wide && size / 2],
      });
    }),
  );

/**
 * The arrows, the first ones with their amount if it has room. An amount avoids captions if it can.
 * @param {Scene} scene
 * @param {(Arrow & { amount: string })[]} arrows
 * @returns {Arrow[]}
 */
export function withAmounts(scene, arrows) {
  const { nodes, box, amount_size: size } = scene;
  const [shapes, captions] = [routesOf(scene).arrows(arrows, MOST_AMOUNTS), captionAreas(nodes)];
  const crowded = nodes.length > CROWD.agents;
  const most = crowded ? (box[2] * box[3]) / (CROWD.room * size ** 2) : Infinity;
  /** @type {Area[]} */
  const taken = [];
  return arrows.map((arrow, at) => {
    if (at >= MOST_AMOUNTS || taken.length >= most) return arrow;
    const { shaft } = shapes[at];
    /** @type {Point} */
    const half = [Math.max(arrow.amount.length * 0.31 + 0.35, 0.7) * size, 0.62 * size];
    const spots = spotsFor(shaft, half)
      .map((spot) => ({ ...spot, text: arrow.amount, half }))
      .map((label) => ({ label, at: placeOf(shaft, label), half }))
      .filter((spot) => !hides(spot, taken))
      .filter(({ at }) => nodes.every(({ x, y, radius }) => distance([x, y], at) > radius + (crowded ? half[0] : 0.2 * size)));
    const spot = spots.find((each) => !hides(each, captions)) ?? (crowded ? undefined : spots[0]);
    if (spot) taken.push(spot);
    return { ...arrow, label: spot?.label };
  });
}

/**
 * On the shaft if it is long enough to show on both sides of the amount, and then beside it.
 * @type {(shaft: Curve, half: Point) => { share: number, offset: Point }[]}
 */
const spotsFor = ([start, , end], [wide, high]) => {
  const length = distance(start, end) || 1;
  const [dx, dy] = [(end[0] - start[0]) / length, (end[1] - start[1]) / length];
  /** @type {(side: number, share?: number) => { share: number, offset: Point }} */
  const spot = (side, share = 0.6) => ({
    share,
    offset: [side * dy * (wide + 0.8 * high), -side * dx * 1.8 * high],
  });
  const beside = [1, -1, 1.6, -1.6].map((side) => spot(side));
  if (length <= 2 * wide + 1.3 * high) return beside;
  return [...SHARES.map((share) => spot(0, share)), ...beside.slice(0, 2)];
};

/**
 * The way from an agent's centre that is furthest from their ties, their caption and their badge.
 * @param {Scene} scene
 * @param {number} agent
 */
export function freeSide({ nodes, ties }, agent) {
  const { x, y, caption, badge } = nodes[agent];
  const friends = ties
    .filter(({ u, v }) => u === agent || v === agent)
    .map(({ u, v }) => nodes[u + v - agent]);
  const others = [...friends.map((friend) => ({ dx: friend.x - x, dy: friend.y - y })), caption, badge];
  const crowding = (/** @type {Point} */ [across, down]) =>
    Math.max(
      -1,
      ...others.map((to) => (to ? (across * to.dx + down * to.dy) / Math.hypot(to.dx, to.dy) : -1)),
    );
  return headings([5, 7, 3, 1, 4, 6, 0, 2]).sort((a, b) => crowding(a) - crowding(b))[0];
}

/**
 * A name hides no other. If it can, it also keeps off labels and the named, then the other agents.
 * @param {Scene} scene
 * @param {number[]} agents The most important first.
 * @param {Area[]} amounts
 */
export function namesFor({ nodes, box, amount_size }, agents, amounts) {
  const [named, size] = [
    [...new Set(agents)].slice(0, MOST_NAMED).map((agent) => nodes[agent]),
    1.15 * amount_size,
  ];
  const [circles, inPlay] = [nodes.map(areaOf), [...amounts, ...captionAreas(nodes), ...named.map(areaOf)]];
  /** @type {(Area & { text: string, size: number })[]} */
  const names = [];
  for (const { x, y, radius, name } of named) {
    /** @type {Point} */
    const half = [textWidth(name, size) / 2 + 0.15 * size, 0.575 * size];
    // Above, below, beside, then on the diagonals.
    const spots = headings([6, 2, 0, 4, 7, 5, 1, 3]).map((heading) => {
      const at = [x, y].map((middle, axis) => {
        const wanted =
          middle + heading[axis] * (radius + 0.3 * size) + Math.round(heading[axis]) * half[axis];
        return clamp(wanted, box[axis] + half[axis], box[axis] + box[axis + 2] - half[axis]);
      });
      return { at: /** @type {Point} */ (at), half, text: name, size };
    });
    const free = spots
      .filter((spot) => !hides(spot, names))
      .map((spot) => ({ ...spot, harm: hides(spot, inPlay) * (nodes.length + 1) + hides(spot, circles) }));
    free.sort((a, b) => a.harm - b.harm);
    names.push(...free.slice(0, 1));
  }
  return names;
}
