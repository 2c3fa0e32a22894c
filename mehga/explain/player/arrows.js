// Envy arrows in the shape of mehga.picture.arrows, for allocations that change from step to step.
import { shape } from "./dom.js";

const SHARES = [0.5, 0.38, 0.62, 0.28, 0.72];
const MOST_AMOUNTS = 24;

function towards(from, to, distance) {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  return { x: from.x + ((to.x - from.x) * distance) / length, y: from.y + ((to.y - from.y) * distance) / length };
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
  const shafts = [];
  const amounts = [];
  for (const arrow of arrows) {
    const mutual = present.has(`${arrow.friend}-${arrow.agent}`);
    const { shaft, head, along } = arrowShape(nodes[arrow.agent], nodes[arrow.friend], mutual, width, unit);
    shafts.push(
      shape(
        "g",
        { class: "arrow", "data-arrow": `${arrow.agent}-${arrow.friend}` },
        shape("title", {}, arrow.sentence),
        shape("path", { d: shaft, fill: "none", "stroke-width": width }),
        shape("polygon", { points: head, stroke: "none" }),
      ),
    );
    const spot = shafts.length <= MOST_AMOUNTS && SHARES.map(along).find(hasRoom);
    if (spot) {
      taken.push(spot);
      amounts.push(amountPill(arrow, spot, size));
    }
  }
  return { shafts, amounts };
}
