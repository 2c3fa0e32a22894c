// Exact numbers for labels, written as `show_ratio` in mehga/model/numbers.py writes them.

const LONGEST_EXACT = 9;
/** @type {Intl.NumberFormatOptions} */
const HALF_EVEN = { roundingMode: "halfEven" };
const large = new Intl.NumberFormat("en", {
  ...HALF_EVEN,
  minimumFractionDigits: 2,
  maximumFractionDigits: 2,
});
const small = new Intl.NumberFormat("en", { ...HALF_EVEN, maximumSignificantDigits: 4 });

/** @type {(a: bigint, b: bigint) => bigint} */
const gcd = (a, b) => (b ? gcd(b, a % b) : a);

/**
 * Exact when that is short, and otherwise marked with ≈.
 * @param {bigint} numerator
 * @param {bigint} denominator
 */
export function showRatio(numerator, denominator) {
  const [sign, size] = numerator < 0n ? ["-", -numerator] : ["", numerator];
  const [top, bottom] = [size, denominator].map((part) => part / gcd(size, denominator));
  if (bottom === 1n) return sign + (top < 10_000n ? top : top.toLocaleString("en"));
  const exact = sign + spell(top, bottom);
  if (exact.length <= LONGEST_EXACT) return exact;
  // As text, so that it is the float itself that is rounded and not its shortest spelling.
  const float = /** @type {`${number}`} */ ((Number(top) / Number(bottom)).toPrecision(100));
  if (top >= 100n * bottom) return `≈${sign}${large.format(float)}`;
  const rounded = Number(small.format(float));
  return `≈${sign}${rounded < 1e-4 ? rounded.toExponential().replace(/-(\d)$/, "-0$1") : rounded}`;
}

/** @type {(top: bigint, bottom: bigint) => string} */
const spell = (top, bottom) => {
  for (let places = 1; places <= 60; places++) {
    const power = 10n ** BigInt(places);
    if (power % bottom) continue;
    const digits = String((top * power) / bottom).padStart(places + 1, "0");
    return `${digits.slice(0, -places)}.${digits.slice(-places)}`;
  }
  return `${top}/${bottom}`;
};
