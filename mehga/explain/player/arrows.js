// Envy arrows in the shape of mehga.picture.arrows, for allocations that change from step to step.
import { shape } from "./dom.js";

const SHARES = [0.5, 0.38, 0.62, 0.28, 0.72];
const MOST_AMOUNTS = 24;

function towards(from, to, distance) {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  return {
    x: from.x + ((to.x - from.x) * distance) / length,
    y: from.y + ((to.y - from.y) * distance) / length,
  };
}

function arrowShape(from, to, mutual, width, unit) {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const bend = mutual ? Math.min(0.2, (28 * unit) / (Math.hypot(dx, dy) || 1)) : 0;
  const control = { x: from.x + dx / 2 + dy * bend, y: from.y + dy / 2 - dx * bend };
  const start = towards(from, control, from.radius);
  const tip = towards(to, control, to.radius + 1.5 * unit);
  const length = Math.min(3.8 * width, Math.hypot(tip.x - start.x, tip.y - start.y) * 0.5);
  const base = towards(tip, start, length);
  const wing = { x: (base.y - tip.y) * 0.48, y: (tip.x - base.x) * 0.48 };
  const head = `${tip.x},${tip.y} ${base.x + wing.x},${base.y + wing.y} ${base.x - wing.x},${base.y - wing.y}`;
  const end = towards(tip, start, length * 0.9);
  const middle = mutual ? control : { x: (start.x + end.x) / 2, y: (start.y + end.y) / 2 };
  const along = (share) => {
    const mix = (axis) =>
      (1 - share) ** 2 * start[axis] + 2 * share * (1 - share) * middle[axis] + share ** 2 * end[axis];
    return { x: mix("x"), y: mix("y") };
  };
  return { shaft: `M${start.x},${start.y}Q${middle.x},${middle.y} ${end.x},${end.y}`, head, along };
}

function amountPill(arrow, at, size) {
  const width = Math.max(arrow.amount.length * 0.62 + 0.7, 1.4) * size;
  return shape(
    "g",
    { class: "amount" },
    shape("title", {}, arrow.sentence),
    shape("rect", { x: at.x - width / 2, y: at.y - 0.62 * size, width, height: 1.24 * size, rx: 0.3 * size }),
    shape("text", { x: at.x, y: at.y + 0.35 * size, "font-size": size }, arrow.amount),
  );
}

// Gives the arrows, and the amounts that have room.
export function drawArrows(arrows, nodes, { unit, amount_size: size }) {
  const present = new Set(arrows.map((arrow) => `${arrow.agent}-${arrow.friend}`));
  const width = Math.min(3, 12 / Math.sqrt(arrows.length + 1), nodes[0].radius / unit / 4) * unit;
  const taken = [];
  const hasRoom = (spot) =>
    taken.every((other) => Math.hypot(other.x - spot.x, other.y - spot.y) > 1.5 * size) &&
    nodes.every((node) => Math.hypot(node.x - spot.x, node.y - spot.y) > node.radius + 0.2 * size);
  const shapes = arrows.map(({ agent, friend }) =>
    arrowShape(nodes[agent], nodes[friend], present.has(`${friend}-${agent}`), width, unit),
  );
  const draw = (some, arrow) =>
    shape(
      "g",
      { class: "arrow", "data-arrow": arrow && `${arrow.agent}-${arrow.friend}` },
      arrow && shape("title", {}, arrow.sentence),
      shape("path", { d: some.map(({ shaft }) => shaft).join(""), fill: "none", "stroke-width": width }),
      shape("path", { d: some.map(({ head }) => `M${head}Z`).join(""), stroke: "none" }),
    );
  const labelled = arrows.slice(0, MOST_AMOUNTS);
  const shafts = labelled.map((arrow, at) => draw([shapes[at]], arrow));
  // The rest share one element, which keeps a large graph quick.
  if (arrows.length > MOST_AMOUNTS) shafts.unshift(draw(shapes.slice(MOST_AMOUNTS)));
  const amounts = labelled.map((arrow, at) => {
    const spot = SHARES.map(shapes[at].along).find(hasRoom);
    if (spot) taken.push(spot);
    return spot && amountPill(arrow, spot, size);
  });
  return { shafts, amounts };
}
