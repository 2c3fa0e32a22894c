// Shows a change as motion. The elements are in their final state at once, so nothing waits for it.
/** @import { Node, Scene } from "./types.js" */
import { shape } from "../dom.js";

const TIMING = { duration: 420, easing: "ease-in-out" };
// In a larger picture nobody could follow the motion, and every frame would be slow.
const [MOST_AGENTS, MOST_TIES] = [80, 300];
const MOST_TRAVELLING = 40;
/** @type {Record<string, Keyframe[]>} */
const ENTRANCES = {
  grow: [{ scale: 0.05 }, { scale: 1 }],
  fade: [{ opacity: 0, offset: 0 }],
  appear: [0, 0.6].map((offset) => ({ opacity: 0, offset })),
};
const reduced = matchMedia("(prefers-reduced-motion: reduce)");

/**
 * @param {SVGSVGElement} surface
 * @param {Scene | null} before
 * @param {Scene} after
 * @param {() => void} redraw
 */
export function animateChange(surface, before, after, redraw) {
  const large = after.nodes.length > MOST_AGENTS || after.ties.length > MOST_TIES;
  if (reduced.matches || !before || large) return redraw();
  const widths = () =>
    new Map(
      [...surface.querySelectorAll("[data-motion]")].map((each) => [each, each.getAttribute("stroke-width")]),
    );
  const journeys = journeysBetween(before.nodes, after.nodes);
  // Before the redraw, which this would otherwise make the browser style twice.
  if (journeys.length) for (const running of surface.getAnimations({ subtree: true })) running.finish();
  const old = widths();
  redraw();
  const now = widths();
  for (const [element, width] of now) {
    if (!old.has(element)) element.animate(ENTRANCES[element.getAttribute("data-motion") ?? ""], TIMING);
    else if (old.get(element) !== width)
      element.animate([{ strokeWidth: old.get(element), offset: 0 }], TIMING);
  }
  for (const element of old.keys()) {
    const manner = element.getAttribute("data-motion") ?? "";
    if (now.has(element) || manner === "appear") continue;
    element.removeAttribute("data-motion");
    pass(surface, ".leaving", element, ENTRANCES[manner], "reverse");
  }
  if (journeys.length <= MOST_TRAVELLING)
    for (const journey of journeys) travel(surface, after.nodes, journey);
}

/** @typedef {{ agent: number, had: Node, from?: Node }} Journey */

/**
 * Each agent with another house than they had, and the nearest who gave up such a house.
 * @type {(before: Node[], after: Node[]) => Journey[]}
 */
const journeysBetween = (before, after) => {
  const earlier = new Map(before.map((node) => [node.name, node]));
  const changed = after.flatMap((node, agent) => {
    const had = earlier.get(node.name);
    // Someone of that name who stood elsewhere was in another drawing.
    return had && had.house !== node.house && had.x === node.x && had.y === node.y ? { agent, had } : [];
  });
  const givers = new Set(changed.map(({ had }) => had));
  return changed.map(({ agent, had }) => {
    const { x, y, house } = after[agent];
    const alike = [...givers].filter((giver) => house && giver.house === house);
    const [from] = alike.sort((a, b) => Math.hypot(a.x - x, a.y - y) - Math.hypot(b.x - x, b.y - y));
    givers.delete(from);
    return { agent, had, from };
  });
};

/** @type {(surface: SVGSVGElement, nodes: Node[], journey: Journey) => void} */
const travel = (surface, nodes, { agent, had, from }) => {
  const [to, element] = [nodes[agent], surface.querySelector(`[data-agent="${agent}"]`)];
  // Until the house arrives the agent has none.
  const fill = (!from && had.house && had.fill) || "var(--unhoused)";
  const wait = from ? [0, 0.85] : [0];
  const meanwhile = (/** @type {Keyframe} */ look) => wait.map((offset) => ({ ...look, offset }));
  element?.querySelector(".body")?.animate(meanwhile({ fill }), TIMING);
  element?.querySelector(".house")?.animate(meanwhile({ opacity: 0 }), TIMING);
  if (!from) return;
  element?.querySelector(".inside")?.animate(meanwhile({ fill: "currentColor" }), TIMING);
  // To the left of the straight way, so that two swapped houses pass each other.
  const way = Array.from({ length: 9 }, (_, step) => {
    const [share, dx, dy] = [step / 8, to.x - from.x, to.y - from.y];
    const rise = 4 * share * (1 - share);
    const [x, y] = [from.x + dx * share + 0.14 * rise * dy, from.y + dy * share - 0.14 * rise * dx];
    return { translate: `${x}px ${y}px`, scale: 1 - 0.4 * rise };
  });
  const house = shape("circle", {
    r: to.radius,
    fill: to.fill,
    stroke: to.rim,
    "stroke-width": to.radius / 14,
  });
  pass(surface, ".travelling", house, way, "normal");
};

/**
 * Shows an element for as long as it moves.
 * @type {(surface: Element, layer: string, element: Element, frames: Keyframe[], direction: PlaybackDirection) => void}
 */
const pass = (surface, layer, element, frames, direction) => {
  surface.querySelector(layer)?.append(element);
  const animation = element.animate(frames, { ...TIMING, direction, fill: "forwards" });
  animation.onfinish = animation.oncancel = () => element.remove();
};
