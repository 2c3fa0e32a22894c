// The badges under the board. Choosing one has the board say what it means, and mark its witness.
/** @import { Badge } from "../../browser/graph/witness.js" */
/** @import { Mount } from "../../browser/types.js" */
import { h, html, patchChildren } from "../../browser/dom.js";

/** @type {string | null} Its label without the figures, so that it stays chosen while the graph is edited. */
let chosen = null;
const kindOf = (/** @type {Badge} */ { label }) => label.replace(/[\d,≤]| without.*/g, "").trim();

/** @param {Mount<{ sizes: string, badges: Badge[] }>} mount */
export default function ({ parentElement, data: { sizes, badges } }) {
  const root = parentElement.querySelector(".structure") ?? parentElement.appendChild(html("div", { class: "structure" }));
  /** @param {boolean} asked */
  function show(asked) {
    const badge = badges.find((each) => kindOf(each) === chosen);
    /** @param {Badge} each */
    const button = (each) => {
      const onclick = () => {
        chosen = each === badge ? null : kindOf(each);
        show(true);
      };
      const attributes = { key: kindOf(each), type: "button", "aria-pressed": each === badge, title: each.meaning };
      return h("button", { ...attributes, onclick }, each.label);
    };
    patchChildren(root, [h("span", {}, sizes), badges.map(button)]);
    document.dispatchEvent(new CustomEvent("mehga-badge", { detail: { badge, asked } }));
  }
  show(false);
}
