// Puts an allocation into a scene. With the scene's valuation it works out the envy too, exactly, and words it
// as mehga/picture/wording.py does.
/** @import { House, Node, Scene, Valuation } from "./types.js" */
import { showRatio } from "../numbers.js";
import { withAmounts } from "./labels.js";
import { aloneIn, brokenRules } from "./rules.js";

/**
 * u envies v. `share` is the amount beside the most that one agent could envy another.
 * @typedef {{ u: number, v: number, amount: string, share: number, hover: string, dashed?: boolean }} Envy
 */

const MOST_ARROWS = 1000;
// What was last made of each node. An unchanged agent stays the same object, which the view then skips.
/** @type {WeakMap<Node, Node>} */
const latest = new WeakMap();

/**
 * @param {Scene} scene
 * @param {(agent: number) => { house?: House, hover: string }} holding Some may have no house.
 * @param {Envy[]} envies The most important first.
 * @returns {Scene}
 */
export function withHouses(scene, holding, envies) {
  const nodes = scene.nodes.map((node, agent) => {
    const [{ house, hover }, { caption }] = [holding(agent), node];
    const before = latest.get(node);
    if (before?.hover === hover && before.house === house?.name) return before;
    /** @type {[string, boolean, number][] | undefined} */
    const lines = caption?.lines.map(([text, bold, drop]) => [
      bold ? text : (house?.label ?? ""),
      bold,
      drop,
    ]);
    const look = { house: house?.name, fill: house?.colour, rim: house?.rim, ink: house?.ink };
    const housed = { ...node, ...look, hover, caption: caption && lines && { ...caption, lines } };
    latest.set(node, housed);
    return housed;
  });
  return withEnvies({ ...scene, nodes }, envies);
}

/**
 * @param {Scene} scene
 * @param {Envy[]} envies The most important first.
 * @returns {Scene}
 */
export function withEnvies(scene, envies) {
  const thickness = Math.min(
    scene.unit,
    (4 * scene.unit) / Math.sqrt(envies.length + 1),
    scene.nodes[0].radius / 14,
  );
  const arrows = envies.map((envy) => ({ ...envy, width: (1.7 + 3.8 * envy.share) * thickness }));
  return { ...scene, arrows: withAmounts(scene, arrows) };
}

/**
 * Every direction of a tie that has envy, the largest first. Amounts are times `scale` and `strength_scale`.
 * @param {Scene} scene
 * @param {number[]} held
 */
export function envyIn(scene, held) {
  const { values, strengths } = valuationOf(scene);
  const directions = scene.ties.flatMap((tie, edge) =>
    [0, 1].map((side) => {
      const [u, v] = side ? [tie.v, tie.u] : [tie.u, tie.v];
      const strength = BigInt(strengths[edge][side]);
      const amount = (BigInt(values[u][held[v]]) - BigInt(values[u][held[u]])) * strength;
      return { u, v, amount, strength, dashed: strengths[edge][1 - side] === "0" };
    }),
  );
  return directions.filter(({ amount }) => amount > 0n).sort((a, b) => Number(b.amount - a.amount));
}

/**
 * The scene with agent i in house `held[i]`, and its `envy`.
 * @param {Scene} scene
 * @param {number[]} held
 * @returns {Scene}
 */
export function reallocated(scene, held) {
  const { houses, values, called, own_rules, worst, ...scales } = valuationOf(scene);
  const [scale, once] = [BigInt(scales.scale), BigInt(scales.strength_scale)];
  const show = (/** @type {bigint} */ amount) => showRatio(amount, scale * once);
  /** @type {(agent: number, holder: number) => string} */
  const worth = (agent, holder) => showRatio(BigInt(values[agent][held[holder]]), scale);
  const [found, felt] = [envyIn(scene, held), held.map(() => 0n)];
  for (const { u, amount } of found) felt[u] += amount;
  const envies = found.slice(0, MOST_ARROWS).map(({ u, v, amount, strength, dashed }) => {
    const weighted = strength === once ? "" : `. The tie counts ×${showRatio(strength, once)}`;
    const hover =
      `${called[u]} envies ${called[v]} by ${show(amount)}: ${houses[held[v]].called} is worth ${worth(u, v)} ` +
      `to ${called[u]}, and ${houses[held[u]].called} is worth ${worth(u, u)}${weighted}.`;
    return { u, v, amount: show(amount), share: Number(amount) / Number(worst), hover, dashed };
  });
  const alone = new Set(aloneIn(valuationOf(scene), held));
  const holding = (/** @type {number} */ agent) => {
    const [house, name] = [houses[held[agent]], called[agent]];
    const feeling = felt[agent] ? `feels envy of ${show(felt[agent])} in all` : "envies no friend";
    const hover = `${name} has ${house.called}, worth ${worth(agent, agent)} to ${name}, and ${feeling}.`;
    const more = [own_rules[agent], alone.has(agent) && `${name} shares with nobody they named.`];
    return { house, hover: [hover, ...more].filter(Boolean).join(" ") };
  };
  return { ...withHouses(scene, holding, envies), held, envy: show(felt.reduce((sum, each) => sum + each)) };
}

/**
 * The scene after two agents exchange houses, or the sentence of the rule that forbids it.
 * @param {Scene} scene
 * @param {number} u
 * @param {number} v
 * @returns {Scene | string}
 */
export function swapped(scene, u, v) {
  const { held: before = [] } = scene;
  const held = before.with(u, before[v]).with(v, before[u]);
  const broken = brokenRules(valuationOf(scene), held, before);
  return broken.length ? broken.join(" ") : reallocated(scene, held);
}

/** @type {(scene: Scene) => Valuation} */
const valuationOf = ({ valuation }) => {
  if (!valuation) throw new Error("This scene was made without its valuation.");
  return valuation;
};
