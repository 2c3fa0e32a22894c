// A place where an algorithm departs from the printed paper, with both versions run on one small instance.
/** @import { Scene } from "../../browser/graph/types.js" */
import { html, replace } from "../../browser/dom.js";
import { GraphView } from "../../browser/graph/view.js";

/**
 * What ../corrections/ writes. The table's first row and column are headings.
 * @typedef {{ title: string, table: string[][],
 *   versions: { name: string, method: string, scene: Scene, outcome: string }[] }} Counterexample
 */

/**
 * It needs correction.css and the graph view's style sheet.
 * @param {ParentNode} parent It must be on show, since the pictures measure their room.
 * @param {Counterexample} counterexample
 */
export function showCounterexample(parent, { versions, table: [headings, ...rows] }) {
  const views = versions.map(() => new GraphView({ largest: 1.7 }));
  const columns = versions.map(({ name, method, outcome }, at) =>
    html(
      "section",
      { "aria-label": name },
      html("p", {}, html("b", {}, `${name}. `), method),
      html("div", { class: "drawn" }, views[at].element),
      html("p", { class: "outcome" }, outcome),
    ),
  );
  const table = html(
    "table",
    {},
    html("tr", {}, headings.map((text) => html("th", { scope: "col" }, text))),
    rows.map(([first, ...cells]) =>
      html("tr", {}, html("th", { scope: "row" }, first), cells.map((text) => html("td", {}, text))),
    ),
  );
  parent.append(html("div", { class: "counterexample" }, columns, table));
  views.forEach((view, at) => view.show(versions[at].scene));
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
