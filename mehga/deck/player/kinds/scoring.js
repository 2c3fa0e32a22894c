// The figure that a slide minimises, and the one swap that lowers it most.
/** @import { Scene, Valuation } from "../../../browser/graph/types.js" */
import { envyIn } from "../../../browser/graph/allocation.js";
import { aloneIn, brokenRules } from "../../../browser/graph/rules.js";
import { showRatio } from "../../../browser/numbers.js";

/** @typedef {{ agent: number, partner: number | null, held: number[] }} Swap With no partner, a spare is taken. */

// Fewer alone comes before any envy.
const ALONE = 2n ** 256n;

/**
 * Exact. `amount` compares with others of the same scene and objective.
 * @param {Scene} scene
 * @param {number[]} held
 * @param {string} objective
 */
export function scoreOf(scene, held, objective) {
  const valuation = /** @type {Valuation} */ (scene.valuation);
  const felt = held.map(() => 0n);
  for (const { u, amount } of envyIn(scene, held)) felt[u] += amount;
  const [amount, scale] =
    objective === "envious-agents"
      ? [BigInt(felt.filter(Boolean).length), 1n]
      : [
          felt.reduce((a, b) => (objective === "max-agent-envy" ? (a > b ? a : b) : a + b)),
          BigInt(valuation.scale) * BigInt(valuation.strength_scale),
        ];
  const alone = aloneIn(valuation, held).length;
  return { amount: BigInt(alone) * ALONE + amount, text: showRatio(amount, scale) + (alone ? ` with ${alone} alone` : "") };
}

/**
 * @param {number[]} counts
 * @param {number[]} held
 */
export function spareHouses(counts, held) {
  const left = [...counts];
  for (const house of held) left[house]--;
  return left.flatMap((places, house) => (places > 0 ? [house] : []));
}

/**
 * Among those that keep the house rules. They are compared in floating point, and the winner is checked exactly.
 * @param {Scene} scene
 * @param {number[]} before
 * @param {number[]} counts
 * @param {string} objective
 * @returns {Swap | null}
 */
export function bestSwap(scene, before, counts, objective) {
  const valuation = /** @type {Valuation} */ (scene.valuation);
  const [held, spares] = [[...before], spareHouses(counts, before)];
  const change = changeFrom(scene, held, objective);
  /** @type {Swap | null} */
  let best = null;
  const hasWishes = valuation.wishes.flat().length > 0;
  let [fewest, lowest] = [aloneIn(valuation, before).length, 0];
  /** @type {(agent: number, partner: number | null, house: number) => void} */
  const consider = (agent, partner, house) => {
    const own = held[agent];
    if (own === house) return;
    held[agent] = house;
    if (partner !== null) held[partner] = own;
    const found = change(partner === null ? [agent] : [agent, partner]);
    const alone = hasWishes ? aloneIn(valuation, held).length : 0;
    if ((alone - fewest || found - lowest) < 0 && !brokenRules(valuation, held, before).length)
      [fewest, lowest, best] = [alone, found, { agent, partner, held: [...held] }];
    held[agent] = own;
    if (partner !== null) held[partner] = house;
  };
  for (let agent = 0; agent < held.length; agent++) {
    for (let partner = agent + 1; partner < held.length; partner++) consider(agent, partner, held[partner]);
    for (const house of spares) consider(agent, null, house);
  }
  const swap = /** @type {Swap | null} */ (best);
  const exactly = (/** @type {number[]} */ houses) => scoreOf(scene, houses, objective).amount;
  return swap && exactly(swap.held) < exactly(before) ? swap : null;
}

/**
 * A function that says what the figure has gained since now, given who in `held` has moved.
 * @param {Scene} scene
 * @param {number[]} held
 * @param {string} objective
 */
function changeFrom(scene, held, objective) {
  const { values, strengths } = /** @type {Valuation} */ (scene.valuation);
  const worth = values.map((row) => row.map(Number));
  /** @type {{ friend: number, strength: number }[][]} */
  const ties = held.map(() => []);
  scene.ties.forEach(({ u, v }, edge) => {
    ties[u].push({ friend: v, strength: Number(strengths[edge][0]) });
    ties[v].push({ friend: u, strength: Number(strengths[edge][1]) });
  });
  /** @param {number} agent */
  const feels = (agent) => {
    const row = worth[agent];
    let envy = 0;
    for (const { friend, strength } of ties[agent]) envy += strength * Math.max(row[held[friend]] - row[held[agent]], 0);
    return envy;
  };
  const felt = held.map((_, agent) => feels(agent));
  const worstFirst = [...held.keys()].sort((a, b) => felt[b] - felt[a]);
  const reached = held.map(() => 0);
  let round = 0;
  return (/** @type {number[]} */ moved) => {
    let [sum, envious, most] = [0, 0, 0];
    /** @param {number} agent */
    const reach = (agent) => {
      if (reached[agent] === round) return;
      reached[agent] = round;
      const envy = feels(agent);
      sum += envy - felt[agent];
      envious += Math.sign(envy) - Math.sign(felt[agent]);
      most = Math.max(most, envy);
    };
    round++;
    for (const agent of moved) {
      reach(agent);
      for (const { friend } of ties[agent]) reach(friend);
    }
    if (objective !== "max-agent-envy") return objective === "envious-agents" ? envious : sum;
    const worstOfTheRest = felt[worstFirst.find((agent) => reached[agent] !== round) ?? -1] ?? 0;
    return Math.max(most, worstOfTheRest) - felt[worstFirst[0]];
  };
}
