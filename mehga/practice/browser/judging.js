// Judges an answer by looking it up in the key that ../on_screen.py wrote. Faults are HTML.

/** @typedef {{ answer: string, slips: Record<string, string>, otherwise: string }} Amount */
/** @typedef {{ kind: "numbers", amounts: Amount[] }} Numbers */
/**
 * A verdict is 0 for right, or else the number of its fault. There is one for each choice from the menus, the
 * last menu changing fastest; for each set of ticks, as a bit mask; or for each option after each such set.
 * @typedef {{ kind: "menus" | "ticks" | "order", sizes: number[], verdicts: number[], faults: string[] }} Table
 */
/** @typedef {Numbers | Table} Key */
/**
 * An incomplete answer is no wrong attempt. `fields` are the positions of those at fault.
 * @typedef {{ outcome: "right" | "wrong" | "incomplete", faults: string[], fields: number[] }} Verdict
 */

/**
 * @param {Key} key
 * @param {string[]} answer What each field holds, or the values of the ticked boxes in the order of ticking.
 * @returns {Verdict}
 */
export function judge(key, answer) {
  if (key.kind === "numbers") return judgeNumbers(key.amounts, answer);
  const { kind, sizes, verdicts, faults } = key;
  const chosen = answer.map(Number);
  if (kind === "menus" && answer.includes("")) {
    return incomplete("Choose from every menu first.", where(answer.map((value) => !value)));
  }
  if (kind === "order" && chosen.length < sizes[0]) return incomplete("Put everyone in the order first.");
  if (!chosen.length) return incomplete("Tick at least one first.");
  const places = {
    menus: () => [chosen.reduce((place, option, at) => place * sizes[at] + option, 0)],
    ticks: () => [maskOf(chosen)],
    order: () => chosen.map((option, turn) => maskOf(chosen.slice(0, turn)) * sizes[0] + option),
  }[kind]();
  const fault = places.map((place) => verdicts[place]).find(Boolean);
  return { outcome: fault ? "wrong" : "right", faults: fault ? [faults[fault - 1]] : [], fields: [] };
}

/**
 * @param {Amount[]} amounts
 * @param {string[]} answer
 * @returns {Verdict}
 */
function judgeNumbers(amounts, answer) {
  const numbers = answer.map(wholeNumber);
  if (numbers.includes("")) {
    const advice = `Type a whole number in ${amounts.length > 1 ? "each" : "the"} blank.`;
    return incomplete(advice, where(numbers.map((number) => !number)));
  }
  const fields = where(amounts.map(({ answer }, at) => numbers[at] !== answer));
  const faults = fields.map((at) => amounts[at].slips[numbers[at]] ?? amounts[at].otherwise);
  return { outcome: fields.length ? "wrong" : "right", faults, fields };
}

/** @param {string} typed Gives its plainest spelling, or "" if it is none. */
function wholeNumber(typed) {
  const found = /^([+-]?\d+)(\.0*)?$/.exec(typed.trim().replace("−", "-"));
  return found ? String(BigInt(found[1])) : "";
}

/** @type {(advice: string, fields?: number[]) => Verdict} */
const incomplete = (advice, fields = []) => ({ outcome: "incomplete", faults: [advice], fields });

/** @param {boolean[]} flags */
const where = (flags) => flags.flatMap((flag, at) => (flag ? [at] : []));

/** @param {number[]} options */
const maskOf = (options) => options.reduce((mask, option) => mask | (1 << option), 0);
