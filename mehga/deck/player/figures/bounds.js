// FPT against XP. Every figure comes from ../../figures/bounds.py; the sliders only choose among them.
/** @import { Kind } from "../types.js" */
import { h, html, patchChildren } from "../../../browser/dom.js";
import style from "./bounds.css";

/**
 * @typedef {[log: number, written: string, arithmetic: string]} Figure
 * @typedef {Record<string, Figure>} Cell
 * @typedef {{ agents: number[], types: string[], widths: number[], cells: Cell[][][],
 *   readings: Record<string, string>[] }} Bounds
 */

/** @type {Record<string, string>} */
const SERIES = {
  all: "Every allocation",
  xp: "XP bound",
  fpt: "Theorem 4.2’s bound",
  real: "Real table entries",
};
const PLOT = { left: 46, right: 372, top: 10, bottom: 180 };
const DIVISIONS = 4;

/** @type {Kind} */
export default {
  styles: [style],
  show(root, /** @type {Bounds} */ bounds, context) {
    const at = { agents: 4, types: 1, widths: 2 };
    const element = root.appendChild(html("div", { class: "bounds" }));

    /** @type {(name: keyof typeof at, label: string) => any} */
    const slider = (name, label) => {
      const oninput = (/** @type {any} */ { target }) => {
        at[name] = Number(target.value);
        context.save(null, true);
        draw();
      };
      const [stops, value] = [bounds[name], at[name]];
      const range = { type: "range", min: 0, max: stops.length - 1, value, "aria-valuetext": stops[value], oninput };
      return h("label", {}, h("span", {}, label, " = ", h("b", {}, stops[value])), h("input", range));
    };

    /** @type {(name: string, title: any, beside: string[]) => any} */
    const chart = (name, title, beside) =>
      h(
        "figure",
        {},
        h("figcaption", {}, title),
        plot(bounds, at, name, beside),
        h("p", {}, bounds.readings[at.types][name]),
      );

    function draw() {
      const cell = bounds.cells[at.types][at.widths][at.agents];
      const figure = (/** @type {string[]} */ [name, label]) =>
        h("div", { class: name }, h("dt", {}, label), h("dd", {}, h("b", {}, cell[name][1]), h("small", {}, cell[name][2])));
      const power = (/** @type {string} */ text) => h("sup", {}, text);
      patchChildren(element, [
        h("div", { class: "sliders" }, slider("agents", "Agents n"), slider("types", "Types ℓ"), slider("widths", "Width tw")),
        chart("fpt", [h("b", {}, "FPT in the width: "), "n · ℓ", power("tw+1"), " · (1 + n/ℓ)", power("2ℓ−2")], ["all", "real"]),
        chart("xp", [h("b", {}, "XP in the width: "), "n", power("ℓ · tw")], ["all"]),
        h("dl", {}, Object.entries(SERIES).map(figure)),
      ]);
    }

    draw();
  },
};

/**
 * On two logarithmic axes a polynomial is a straight line, and its exponent is the slope.
 * @param {Bounds} bounds
 * @param {{ agents: number, types: number, widths: number }} at
 * @param {string} name It gets a faint line for each other width.
 * @param {string[]} beside
 */
function plot({ agents, cells }, at, name, beside) {
  const [byWidth, { left, right, top, bottom }] = [cells[at.types], PLOT];
  const highest = Math.max(...byWidth.flat().map(({ xp, fpt, all }) => Math.max(fpt[0], Math.min(xp[0], 2 * all[0]))));
  const step = Math.ceil(highest / DIVISIONS);
  const x = (/** @type {number} */ n) => left + ((right - left) * Math.log(n / agents[0])) / Math.log(Math.max(...agents) / agents[0]);
  const y = (/** @type {number} */ log) => bottom - ((bottom - top) * log) / (step * DIVISIONS);
  /** @type {(row: Cell[], series: string, kind?: string) => any} */
  const line = (row, series, kind = "") =>
    h("polyline", { class: `${series} ${kind}`, points: row.map((cell, stop) => [x(agents[stop]), y(cell[series][0])]).join(" ") });
  const [row, here] = [byWidth[at.widths], x(agents[at.agents])];
  const level = (/** @type {number} */ log) => [
    h("path", { class: "grid", d: `M${left},${y(log)}H${right}` }),
    h("text", { x: left - 6, y: y(log) + 4, "text-anchor": "end" }, log ? ["10", h("tspan", { dy: -5, "font-size": 9 }, log)] : "1"),
  ];
  return h(
    "svg",
    { viewBox: "0 0 390 202", role: "img", "aria-label": `${SERIES[name]} against n, with a line for each width` },
    Array.from({ length: DIVISIONS + 1 }, (_, division) => level(division * step)),
    agents.map((n, stop) => stop % 2 === 0 && h("text", { x: x(n), y: bottom + 17, "text-anchor": "middle" }, stop ? n : `n = ${n}`)),
    h("path", { class: "here", d: `M${here},${top}V${bottom}` }),
    byWidth.map((each) => line(each, name, "other")),
    [...beside, name].map((series) => [line(row, series), h("circle", { class: series, cx: here, cy: y(row[at.agents][series][0]), r: 4 })]),
  );
}
