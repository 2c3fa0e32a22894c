// What the houses are worth: the whole table if it is small, and otherwise one agent's column.
/** @import { Scene, Valuation } from "../../../browser/graph/types.js" */
import { classes, h } from "../../../browser/dom.js";
import { showRatio } from "../../../browser/numbers.js";

const MOST_AGENTS = 16;
const MOST_HOUSES = 10;
// Longer headings are turned on their side.
const MOST_LETTERS = 36;

/** @param {string[]} texts */
const longest = (texts) => Math.max(...texts.map(({ length }) => length));

/**
 * @param {Scene} scene
 * @param {import("./board.js").BoardData} data
 * @param {number[] | null} held
 * @param {number | null} pointed
 */
export function valuesOf(scene, { counts, nouns }, held, pointed) {
  const { houses, values, scale } = /** @type {Valuation} */ (scene.valuation);
  const existing = [...houses.keys()].filter((house) => counts[house]);
  // "House 2" stays on one line, and its count stands by its colour, where it is no part of the name.
  const title = (/** @type {number} */ house) => houses[house].name.replace(/ (?=\S{1,2}$)/, "\u00a0");
  /** @type {(house: number, scope: string) => any} */
  const heading = (house, scope) =>
    h(
      "th",
      { scope },
      h("small", { class: "stock" }, h("i", { style: `background: ${houses[house].colour}` }), counts[house] > 1 && `×${counts[house]}`),
      h("span", {}, title(house)),
    );
  /** @type {(agent: number, house: number) => any} */
  const cell = (agent, house) =>
    h("td", {}, h(held?.[agent] === house ? "strong" : "span", {}, showRatio(BigInt(values[agent][house]), BigInt(scale))));
  const whole = scene.nodes.length <= MOST_AGENTS && existing.length <= MOST_HOUSES;
  const one = pointed ?? 0;
  const label = `What each ${nouns.house} is worth`;
  const rows = whole
    ? scene.nodes.map(({ name }, agent) =>
        h(
          "tr",
          { class: classes({ pointed: agent === pointed }) },
          h("th", { scope: "row" }, name),
          existing.map((house) => cell(agent, house)),
        ),
      )
    : existing.map((house) => h("tr", {}, heading(house, "row"), cell(one, house)));
  const columns = whole
    ? [h("th", { scope: "col" }, "Worth to"), existing.map((house) => heading(house, "col"))]
    : [h("th", { scope: "col", colspan: 2 }, `Worth to ${scene.nodes[one].name}`, h("small", {}, "Point at anyone to see their values."))];
  const letters = existing.reduce((sum, house) => sum + houses[house].name.length, 0);
  const many = whole && existing.length > 4;
  const sideways = many && letters > MOST_LETTERS;
  // Roughly what the whole table needs, in multiples of its type's size.
  const widths = existing.map((house) => (sideways ? 2.2 : 1.1 + 0.62 * longest([...title(house).split(" "), "000"])));
  const across = widths.reduce((sum, each) => sum + each, 1 + 0.7 * longest([...scene.nodes.map(({ name }) => name), "Worth"]));
  const style = whole && `--across: ${across}; --down: ${1.7 * rows.length + (sideways ? 8 : 4)}`;
  return h(
    "div",
    { class: classes("values", { whole, many, "very-many": sideways }), style, role: "region", "aria-label": label, tabindex: 0 },
    h("table", {}, h("thead", {}, h("tr", {}, columns)), h("tbody", {}, rows)),
  );
}
