// The board's use of the graph view: what its gestures mean, and what it shows before the server answers.
/** @import { Point } from "../../../browser/camera.js" */
/** @import { Scene, Thing } from "../../../browser/graph/types.js" */
/** @import { Agent, Board, Data, Selection } from "./types.js" */
import { distance } from "../../../browser/camera.js";
import { swapped } from "../../../browser/graph/allocation.js";
import { distanceTo, routesOf } from "../../../browser/graph/curves.js";
import { GraphView } from "../../../browser/graph/view.js";
import { sliderOf } from "./paying.js";
import { witnessMarks } from "../../../browser/graph/witness.js";

const MOST_TIES_AVOIDED = 200;

/**
 * @param {Board} board
 * @param {(event: KeyboardEvent) => void} onKey
 */
export function graphViewOf(board, onKey) {
  const nameOf = (/** @type {number} */ agent) => board.model.agents[agent].name;
  /** @type {(thing: Thing) => Selection} */
  const named = (thing) =>
    thing && (thing.tie ? { tie: thing.tie.map(nameOf) } : { agent: nameOf(thing.agent ?? 0) });
  return new GraphView({
    free: true,
    largest: 1.2,
    onKey,
    onCamera: () => board.askForDetailSoon(),
    onTap(thing, { point, touch }) {
      if (board.tool === "erase") board.remove(named(thing));
      else if (board.tool === "draw" && !named(thing)?.agent) board.addAgent(point);
      else choose(board, named(thing), touch);
    },
    onDoubleTap(thing, point) {
      if (board.tool === "erase" || board.tool === "swap") return;
      if (thing?.agent !== undefined) board.rename(nameOf(thing.agent));
      else if (!thing && board.tool === "move") board.addAgent(point);
    },
    onDrop(agent, target, point) {
      if (target !== null) board.pair(nameOf(agent), nameOf(target));
      else if (board.tool === "draw") board.addAgent(point, nameOf(agent));
      else if (board.tool !== "swap") board.send("move_agent", { name: nameOf(agent), at: rounded(point) });
    },
  });
}

/**
 * Selects. On a touch screen and by house, a second agent instead `swaps` with the first in Try it yourself.
 * @param {Board} board
 * @param {Selection} thing
 * @param {boolean} swaps
 */
export function choose(board, thing, swaps) {
  const [first, second] = [board.selected?.agent, thing?.agent];
  if (!swaps || !board.data.trying || !first || !second || first === second) return board.select(thing);
  board.pair(first, second);
  board.select(null);
}

/**
 * The server's scene with the swaps that are on their way to it, up to an operation that only it can follow.
 * @param {Data} data
 * @param {{ kind: string, with: Record<string, string> }[]} operations
 */
export function afterSwaps({ scene, names }, operations) {
  for (const { kind, with: pair } of operations) {
    if (["select", "look", "turn"].includes(kind)) continue;
    const [u, v] = [names.indexOf(pair.first), names.indexOf(pair.second)];
    if (kind !== "swap" || !scene.valuation || u < 0 || v < 0) break;
    const next = swapped(scene, u, v);
    if (typeof next !== "string") scene = next;
  }
  return scene;
}

/**
 * Call after patching.
 * @param {Board} board
 * @param {Scene} scene
 */
export function showGraph(board, scene) {
  const { view, data, model, selected, tool } = board;
  const frame = board.find(".graph-frame");
  if (view.element.parentNode !== frame) frame?.append(view.element);
  const [circle, moved] = [board.circleOf(selected?.agent), new Set(data.moved.map((at) => data.names[at]))];
  const names = model.agents.map(({ name }) => name);
  const closeness = Math.sqrt(Math.max(1, data.view[1] / (view.camera.height || Infinity)));
  const tie_opacity = Math.min(scene.tie_opacity * closeness, 0.85);
  const circled = data.question === "where" && circle;
  const groups = board.badge?.groups ?? [];
  const witness = witnessMarks(groups);
  const slider = sliderOf(board);
  // For asking/ledger.js.
  window.dispatchEvent(new CustomEvent("mehga:paying", { detail: slider }));
  const drawn = board.busy ? edited(board, scene) : (slider?.applyTo(scene) ?? scene);
  view.show(
    { ...drawn, tie_opacity, ...(groups.length && { arrows: [] }) },
    {
      still: slider?.moved,
      role: [tool, selected?.agent && "focused", circled && "circled", groups.length && "witnessed"].filter(Boolean).join(" "),
      hidden: Boolean(data.housesSvg),
      label: `${scene.summary} ${board.keys}`,
      drag: tool === "draw" || tool === "swap" ? "pull" : "move",
      agent(agent) {
        const name = names[agent];
        const { role, tag } = groups.length ? witness(data.names.indexOf(name)) : {};
        return {
          tag,
          role: [role, circle?.has(name) && "near", moved.has(name) && "moved"].filter(Boolean).join(" "),
          ring: name === selected?.agent ? "selected" : moved.has(name) ? "moved" : null,
        };
      },
      tie(u, v) {
        if (selected?.tie?.includes(names[u]) && selected.tie.includes(names[v])) return "chosen";
        return selected?.agent === names[u] || selected?.agent === names[v] ? "near" : null;
      },
    },
  );
}

/** @type {(board: Board, scene: Scene) => Scene} */
const edited = ({ model }, scene) => {
  const { radius, text, text_size } = scene.nodes[0];
  const numbers = new Map(model.agents.map((agent, at) => [agent, at]));
  /** @type {(link: { a: Agent, b: Agent }) => { u: number, v: number }} */
  const ends = ({ a, b }) => ({ u: numbers.get(a) ?? 0, v: numbers.get(b) ?? 0 });
  return {
    ...scene,
    nodes: model.agents.map(({ name, x, y, node, renamed }) => {
      const like = node ?? { radius, text, text_size, name };
      return { ...like, x, y, ...((renamed || !node) && { name, text: like.text && name.slice(0, 6) }) };
    }),
    ties: model.ties.map((link) => {
      const [{ u, v }, { mark }] = [ends(link), link];
      return {
        ...mark,
        u,
        v,
        towards: mark?.towards === undefined ? undefined : mark.towards === mark.u ? u : v,
      };
    }),
    arrows: model.arrows.map((link) => ({ ...link.mark, ...ends(link) })),
  };
};

/**
 * The spot in view that is clear of agents and ties, and nearest to the middle.
 * @param {Board} board
 */
export function freeSpot({ camera, model, data: { scene } }) {
  const curves = scene.ties.slice(0, MOST_TIES_AVOIDED).map(({ u, v }) => routesOf(scene).tie(u, v));
  let [best, highest] = [camera.toDrawing([0, 0]), -Infinity];
  for (let x = 50; x <= camera.width - 50; x += 20) {
    for (let y = 50; y <= camera.height - 50; y += 20) {
      const point = camera.toDrawing([x, y]);
      const room = Math.min(
        ...model.agents.map((agent) => distance([agent.x, agent.y], point)),
        ...curves.map((curve) => 2 * distanceTo(point, curve)),
      );
      const merit =
        Math.min(room * camera.zoom, 130) - distance([x, y], [camera.width / 2, camera.height / 2]) / 50;
      if (merit > highest) [best, highest] = [point, merit];
    }
  }
  return best;
}

/** @param {number[]} point */
export function rounded(point) {
  return point.map((part) => Number(part.toPrecision(6)));
}
