// vis draws every tie under the agents, where it would read as two ties. This draws those pieces again on top.

/** @typedef {[number, number]} Point */
/** @typedef {{ x: number, y: number, size: number }} Disc `size` is the radius. */
/**
 * `control` is the curve's control point: so many lengths along the straight way, and so many to its right.
 * An arrow's curve ends `head` short of the rim.
 * @typedef {{ from: number, to: number, control: Point, head?: number }} Link
 */

/** @typedef {Partial<CanvasRenderingContext2D>} Pen */
/**
 * @typedef {object} Network The part of vis's that is used here.
 * @property {(event: "afterDrawing", draw: (context: CanvasRenderingContext2D) => void) => void} on
 * @property {() => Record<number, { x: number, y: number }>} getPositions
 * @property {() => void} redraw
 */

/**
 * @param {Network} network
 * @param {{ id: number, size: number }[]} nodes
 * @param {Link[]} links
 * @param {Pen[]} pens For the ties, and for the arrows.
 */
export function showCrossings(network, nodes, links, pens) {
  network.on("afterDrawing", (context) => {
    const places = network.getPositions();
    const discs = nodes.map(({ id, size }) => ({ ...places[id], size }));
    draw(context, discs, links, pens);
  });
  network.redraw();
}

/** @type {(context: CanvasRenderingContext2D, discs: Disc[], links: Link[], pens: Pen[]) => void} */
const draw = (context, discs, links, pens) => {
  context.save();
  context.beginPath();
  for (const { x, y, size } of discs) {
    context.moveTo(x + size, y);
    context.arc(x, y, size, 0, 2 * Math.PI);
  }
  context.clip();
  // One stroke for each kind, so that many do not add up to a blot.
  pens.forEach((pen, ofArrows) => {
    Object.assign(context, pen).beginPath();
    for (const link of links) if (Boolean(link.head) === Boolean(ofArrows)) trace(context, discs, link);
    context.stroke();
  });
  context.restore();
};

/** @type {(context: CanvasPath, discs: Disc[], link: Link) => void} */
const trace = (context, discs, { from, to, control: [ahead, aside], head }) => {
  const [a, b] = [discs[from], discs[to]];
  const [run, rise] = [b.x - a.x, b.y - a.y];
  /** @type {Point} */
  const control = [a.x + ahead * run - aside * rise, a.y + ahead * rise + aside * run];
  const [end, shortened] = beyond([[b.x, b.y], control, [a.x, a.y]], b.size + (head ?? 0));
  // vis shortens an arrow without moving its control point.
  const [start, middle] = beyond([[a.x, a.y], head ? control : shortened, end], a.size);
  context.moveTo(...start);
  context.quadraticCurveTo(...middle, ...end);
};

/**
 * The start and the control point of the part of a curve that is further than `gap` from its start.
 * @type {(curve: Point[], gap: number) => Point[]}
 */
const beyond = ([start, control, end], gap) => {
  /** @type {(p: Point, q: Point, share: number) => Point} */
  const mix = ([px, py], [qx, qy], share) => [px + share * (qx - px), py + share * (qy - py)];
  const at = (/** @type {number} */ share) => mix(mix(start, control, share), mix(control, end, share), share);
  let share = 0.1;
  for (let round = 0; round < 3; round++) {
    const [x, y] = at(share);
    share = Math.min((share * gap) / Math.hypot(x - start[0], y - start[1]), 1);
  }
  return [at(share), mix(control, end, share)];
};
