// A tidy drawing of a forest, after Reingold and Tilford: subtrees are pushed together until their
// outlines touch, and each parent is centred over its children.
import { childrenIn } from "./bags.js";

// `sizes` are [width, height]. Gives each node's centre and the size of the whole.
export function tidyLayout(parents, sizes, { gap, levelGap, sideways }) {
  const [across, along] = sideways ? [1, 0] : [0, 1];
  const top = parents.length;
  const children = childrenIn([...parents.map((parent) => parent ?? top), null]);
  const order = [top];
  const depth = { [top]: -1 };
  for (const node of order) {
    for (const child of children[node]) depth[child] = depth[node] + 1;
    order.push(...children[node]);
  }

  const offset = [];
  const outlines = [];
  for (const node of order.toReversed()) {
    const outline = packSideBySide(children[node], outlines, offset, gap);
    if (node !== top) outline.unshift([-sizes[node][across] / 2, sizes[node][across] / 2]);
    outlines[node] = outline;
  }

  const thickness = outlines[top].map(() => 0);
  sizes.forEach((size, node) => (thickness[depth[node]] = Math.max(thickness[depth[node]], size[along])));
  let length = -levelGap;
  const middles = thickness.map((level) => (length += levelGap + level) - level / 2);
  const least = Math.min(0, ...outlines[top].map(([left]) => left));
  const most = Math.max(0, ...outlines[top].map(([, right]) => right));

  const place = { [top]: -least };
  for (const node of order) for (const child of children[node]) place[child] = place[node] + offset[child];
  const oriented = (first, second) => (sideways ? [second, first] : [first, second]);
  return {
    centres: parents.map((_, node) => oriented(place[node], middles[depth[node]])),
    size: oriented(most - least, Math.max(length, 0)),
    sideways,
  };
}

// Sets each sibling's offset from their parent, and gives their joint outline: [left, right] by level.
function packSideBySide(siblings, outlines, offset, gap) {
  const joint = [];
  for (const sibling of siblings) {
    const outline = outlines[sibling];
    const clearances = outline.slice(0, joint.length).map(([left], level) => joint[level][1] + gap - left);
    const shift = Math.max(0, ...clearances);
    outline.forEach(
      ([left, right], level) => (joint[level] = [joint[level]?.[0] ?? left + shift, right + shift]),
    );
    offset[sibling] = shift;
    outlines[sibling] = null;
  }
  const middle = siblings.length ? offset[siblings.at(-1)] / 2 : 0;
  for (const sibling of siblings) offset[sibling] -= middle;
  return middle ? joint.map(([left, right]) => [left - middle, right - middle]) : joint;
}
