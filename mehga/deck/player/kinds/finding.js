// A finding: its sentences beside its plot, which comes from mehga.picture with all text escaped.
/** @import { Kind } from "../types.js" */
import { html } from "../../../browser/dom.js";
import findingStyle from "./finding.css";

/** @type {Kind} */
export default {
  styles: [findingStyle],
  show(root, { headline, sentence, basis, plots }) {
    const figure = html("figure", {});
    figure.innerHTML = plots.join("");
    const words = html(
      "div",
      {},
      headline && html("h3", {}, headline),
      html("p", {}, sentence),
      html("p", { class: "basis" }, basis),
    );
    root.append(html("div", { class: "finding" }, words, figure));
  },
};
