// What each house is worth to each agent, with the house rules and the strengths of ties.
/** @import { Text, Values, ValuesRow } from "./types.js" */
import { classes, html } from "../../browser/dom.js";
import { abbreviate } from "./abbreviate.js";
import { reveal, rich } from "./display.js";
import { headings } from "./headings.js";

export class ValuesPanel {
  /**
   * @param {Values} values
   * @param {Text[]} names
   */
  constructor({ houses, rows, strengths, note }, names) {
    const cells = (/** @type {ValuesRow} */ { cells: worths, barred, pinned }) =>
      worths.map((worth, house) => {
        const rule = house === pinned ? "pinned" : barred.includes(house) ? "forbidden" : "";
        return html("td", { class: classes("value", rule) }, worth, rule && html("small", {}, ` ${rule}`));
      });
    this.rows = new Map(
      rows.map((row) => [
        row.agent,
        html("tr", {}, html("th", { scope: "row" }, rich(names[row.agent])), cells(row)),
      ]),
    );
    this.head = headings([{ label: "Worth to", group: "", counts: false }], houses);
    this.frame = html(
      "div",
      { class: "scroll", tabindex: 0, role: "group", "aria-label": "The values" },
      abbreviate(html("table", {}, this.head, html("tbody", {}, [...this.rows.values()]))),
      [...strengths, note].map((line) => line && html("p", {}, rich(line))),
    );
    this.element = html("section", { class: "panel values" }, this.frame);
  }

  /** @param {number[]} agents Those in play. */
  show(agents) {
    if (this.element.hidden) return;
    for (const [agent, row] of this.rows) row.classList.toggle("current", agents.includes(agent));
    for (const agent of [Math.max(...agents), Math.min(...agents)]) {
      reveal(this.frame, this.rows.get(agent)?.cells[0], this.head.offsetHeight);
    }
  }
}
