// Moving someone to another house by hand: what it would do, and doing it.
/** @import { Valuation } from "../../../browser/graph/types.js" */
/** @import { Board, Move } from "./types.js" */
import { envyIn } from "../../../browser/graph/allocation.js";
import { aloneIn, brokenRules } from "../../../browser/graph/rules.js";
import { showRatio } from "../../../browser/numbers.js";

const MOST_NAMED = 3;
const MOST_PARTNERS_TRIED = 30;
const AND = new Intl.ListFormat("en-GB");

/**
 * To a spare place, or else in exchange with the partner for whom that does least harm.
 * @param {Board} board
 * @param {number} agent
 * @param {number} house
 * @returns {Move}
 */
export function moveTo(board, agent, house) {
  const { held, counts } = board.data;
  const holders = occupants(board, house);
  if (house === held[agent] || holders.length < counts[house]) return { agent, house, partner: null };
  const swaps = holders.slice(0, MOST_PARTNERS_TRIED).map((partner) => {
    const move = { agent, house, partner };
    const { broken = [], alone = [], envy = 0n } = outcome(board, move) ?? {};
    return { move, broken: broken.length, alone: alone.length, envy };
  });
  return swaps.sort((a, b) => a.broken - b.broken || a.alone - b.alone || Number(a.envy - b.envy))[0].move;
}

/** @type {(board: Board, house: number) => number[]} */
const occupants = ({ data: { held } }, house) => [...held.keys()].filter((agent) => held[agent] === house);

/**
 * The houses that the agent cannot enter, alone or by a swap, without breaking a rule.
 * @param {Board} board
 * @param {number} agent
 */
export function closedTo(board, agent) {
  const { held, counts, scene } = board.data;
  const { valuation } = scene;
  if (!valuation?.rules.length) return [];
  return [...counts.keys()].filter((house) => {
    const holders = occupants(board, house);
    const partners = [...(holders.length < counts[house] ? [null] : []), ...holders.slice(0, MOST_PARTNERS_TRIED)];
    return partners.every((partner) => brokenRules(valuation, after(held, { agent, house, partner }), held).length);
  });
}

/**
 * In words. `broken` has the rules in its way.
 * @param {Board} board
 * @param {Move} move
 */
export function effectOf(board, move) {
  const { held, names, houseNames, scene } = board.data;
  const { agent, house, partner } = move;
  const back = partner === null ? "" : `, and ${names[partner]} to ${houseNames[held[agent]]}`;
  const action = `${names[agent]} to ${houseNames[house]}${back}.`;
  const [now, then] = [outcome(board, { agent, house: held[agent], partner: null }), outcome(board, move)];
  if (!now || !then) return { action, effect: "With so many values, the effect shows only afterwards.", broken: [] };
  const { scale, strength_scale } = /** @type {Valuation} */ (scene.valuation);
  const show = (/** @type {bigint} */ envy) => showRatio(envy, BigInt(scale) * BigInt(strength_scale));
  /** @type {(these: number[], those: number[], one: string, many: string) => string} */
  const news = (these, those, one, many) => {
    const who = these.filter((each) => !those.includes(each)).map((each) => names[each]);
    const shown = who.length > MOST_NAMED ? [...who.slice(0, MOST_NAMED), `${who.length - MOST_NAMED} more`] : who;
    return who.length ? `${AND.format(shown)} ${who.length > 1 ? many : one}.` : "";
  };
  const shift = then.envy > now.envy ? "rises" : "falls";
  const effect = [
    news(then.alone, now.alone, "is left alone", "are left alone"),
    news(now.alone, then.alone, "is no longer alone", "are no longer alone"),
    `Total envy ${then.envy === now.envy ? "stays at" : `${shift} from ${show(now.envy)} to`} ${show(then.envy)}.`,
  ];
  return { action, effect: effect.filter(Boolean).join(" "), broken: then.broken };
}

/**
 * A move against the rules is not made. Outside Try it yourself, it asks what it would take.
 * @param {Board} board
 * @param {Move} move
 */
export function make(board, move) {
  const { held, names, houseNames, trying } = board.data;
  const [agent, house] = [names[move.agent], houseNames[move.house]];
  if (move.house === held[move.agent]) return board.render();
  if (!trying && outcome(board, move)?.broken.length) {
    board.select({ agent });
    board.send("ask", { question: "why-not", house });
  } else if (move.partner === null) board.send("give", { agent, house });
  else board.send("swap", { first: agent, second: names[move.partner] });
}

/** @type {(held: number[], move: Move) => number[]} */
const after = (held, { agent, house, partner }) => held.with(partner ?? agent, held[agent]).with(agent, house);

/**
 * Null for an instance that is too large to be sent with its valuation.
 * @param {Board} board
 * @param {Move} move
 */
function outcome({ data: { scene, held } }, move) {
  if (!scene.valuation) return null;
  const moved = after(held, move);
  return {
    broken: brokenRules(scene.valuation, moved, held),
    alone: aloneIn(scene.valuation, moved),
    envy: envyIn(scene, moved).reduce((sum, { amount }) => sum + amount, 0n),
  };
}
