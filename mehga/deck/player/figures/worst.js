// A plot of four searches, and the worst case of one. The HTML comes from our template.
/** @import { Kind } from "../types.js" */
import { html } from "../../../browser/dom.js";
import tablesStyle from "../../../report/templates/tables.css";
import worstStyle from "./worst.css";

/** @type {Kind} */
export default {
  styles: [tablesStyle, worstStyle],
  show(parent, payload, context) {
    const root = parent.appendChild(html("div", { class: "worst" }));
    root.innerHTML = payload.html;
    const [buttons, panels] = [root.querySelectorAll("button"), root.querySelectorAll("section")];
    let current = 0;

    /** @param {number} wanted */
    function go(wanted) {
      if (!panels[wanted]) return false;
      current = wanted;
      panels.forEach((panel, at) => {
        panel.hidden = at !== current;
        buttons[at].setAttribute("aria-pressed", String(at === current));
      });
      for (const plot of root.querySelectorAll(".plot")) {
        for (const part of ["polyline", "g"]) {
          plot.querySelectorAll(`${part}.series`).forEach((each, at) => each.classList.toggle("faint", at !== current));
        }
      }
      context.setPlace(current ? String(current + 1) : "");
      if (current === panels.length - 1) context.save(null, true);
      return true;
    }

    buttons.forEach((button, at) => button.addEventListener("click", () => go(at)));
    const goTo = (/** @type {string} */ place) => void (go(Number.parseInt(place) - 1) || go(0));
    goTo(context.place);
    return { advance: () => go(current + 1), retreat: () => go(current - 1), goTo };
  },
};
