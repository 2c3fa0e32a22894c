// A place where an algorithm departs from the printed paper, with both versions run on one small instance.
/** @import { Scene } from "../../browser/graph/types.js" */
import { html, replace } from "../../browser/dom.js";
import { GraphView } from "../../browser/graph/view.js";

/**
 * What ../corrections/ writes. The table's first row and column are headings. It takes a missing scene's place.
 * @typedef {{ title: string, table: string[][],
 *   versions: { name: string, method: string, scene: Scene | null, outcome: string }[] }} Counterexample
 */

/**
 * It needs correction.css and the graph view's style sheet.
 * @param {ParentNode} parent It must be on show, since the pictures measure their room.
 * @param {Counterexample} counterexample
 */
export function showCounterexample(parent, { versions, table: [headings, ...rows] }) {
  const table = html(
    "table",
    {},
    html("tr", {}, headings.map((text) => html("th", { scope: "col" }, text))),
    rows.map(([first, ...cells]) =>
      html("tr", {}, html("th", { scope: "row" }, first), cells.map((text) => html("td", {}, text))),
    ),
  );
  const views = versions.map(({ scene }) => scene && new GraphView({ largest: 1.7 }));
  const columns = versions.map(({ name, method, outcome }, at) =>
    html(
      "section",
      { "aria-label": name },
      html("p", {}, html("b", {}, `${name}. `), method),
      html("div", { class: "drawn" }, views[at]?.element ?? table),
      html("p", { class: "outcome" }, outcome),
    ),
  );
  parent.append(html("div", { class: "counterexample" }, columns, !table.parentNode && table));
  versions.forEach(({ scene }, at) => scene && views[at]?.show(scene));
}

export class CorrectionDialog {
  element = html("dialog", { class: "correction", "aria-labelledby": "correction-title" });

  /** @param {Counterexample} counterexample */
  open(counterexample) {
    const close = html("button", { type: "button", class: "link", onclick: () => this.element.close() }, "Close");
    replace(this.element, html("header", {}, html("h2", { id: "correction-title" }, counterexample.title), close));
    this.element.showModal();
    showCounterexample(this.element, counterexample);
  }
}
