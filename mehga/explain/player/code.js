// The pseudocode, with the step's lines marked.
import { html } from "../../browser/dom.js";
import { reveal } from "./display.js";

export class CodePanel {
  /** @param {{ title: string, source: string, code: string[] }} trace */
  constructor({ title, source, code }) {
    this.lines = code.map((line) => html("li", { style: `--indent:${line.search(/\S/)}` }, line.trim()));
    this.list = html("ol", { class: "scroll", tabindex: 0, "aria-label": "Pseudocode" }, this.lines);
    const heading = html("header", {}, html("h2", { title: source }, title));
    this.element = html("section", { class: "panel code" }, heading, this.list);
  }

  /** @param {number[]} lines */
  show(lines) {
    this.lines.forEach((line, at) =>
      line.setAttribute("aria-current", lines.includes(at) ? "step" : "false"),
    );
    if (!this.element.hidden) reveal(this.list, this.lines[lines[lines.length - 1]]);
  }
}
