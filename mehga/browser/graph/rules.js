// Which rules an allocation breaks, and whom it leaves alone, as mehga/model/rulebook.py has it.
/** @import { Rule, Valuation } from "./types.js" */

/**
 * The sentence of each rule that `held` breaks. With `before`, only those that the change from it breaks.
 * @param {Valuation} valuation
 * @param {number[]} held
 * @param {number[]} [before]
 */
export function brokenRules({ rules }, held, before) {
  const isBroken = (/** @type {Rule} */ rule) => {
    const agents = placedAgainst(rule, held);
    if (!before || !agents.length) return agents.length > 0;
    const already = new Set(placedAgainst(rule, before));
    return agents.some((agent) => held[agent] !== before[agent] || !already.has(agent));
  };
  return rules.filter(isBroken).map(({ text }) => text);
}

/**
 * Those who share with nobody they named.
 * @param {Valuation} valuation
 * @param {number[]} held
 */
export function aloneIn({ wishes }, held) {
  return [...wishes.keys()].filter(
    (agent) => wishes[agent].length && wishes[agent].every((named) => held[named] !== held[agent]),
  );
}

/**
 * @param {Rule} rule
 * @param {number[]} held
 */
function placedAgainst(rule, held) {
  if (rule.kind === "minimums") {
    /** @type {number[]} */
    const living = [];
    for (const house of held) living[house] = (living[house] ?? 0) + 1;
    const short = rule.houses.filter((house) => living[house] < rule.least);
    return [...held.keys()].filter((agent) => short.includes(held[agent]));
  }
  const { agents } = rule;
  if (rule.kind === "ban") return agents.filter((agent, at) => rule.barred[at].includes(held[agent]));
  if (rule.kind === "together") return agents.some((agent) => held[agent] !== held[agents[0]]) ? agents : [];
  const last = new Map(agents.map((agent, at) => [held[agent], rule.values[at]]));
  const mixed = new Set(agents.flatMap((agent, at) => (last.get(held[agent]) === rule.values[at] ? [] : held[agent])));
  return agents.filter((agent) => mixed.has(held[agent]));
}
