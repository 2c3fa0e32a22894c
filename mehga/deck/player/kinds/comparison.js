// A before and after. Its HTML comes from Present's template, which has escaped all text.
/** @import { Kind } from "../types.js" */
import { html } from "../../../browser/dom.js";
import presentationStyle from "../../../report/templates/presentation.css";
import tablesStyle from "../../../report/templates/tables.css";
import comparisonStyle from "./comparison.css";

/** @type {Kind} */
export default {
  styles: [tablesStyle, presentationStyle, comparisonStyle],
  show(root, payload, context) {
    const slide = root.appendChild(html("div", { class: "slide" }));
    slide.innerHTML = payload.html;
    const [button, more] = [".reveal", ".more"].map((name) => /** @type {HTMLElement} */ (slide.querySelector(name)));
    /** @param {boolean} wanted */
    const reveal = (wanted) => {
      if (slide.classList.contains("revealed") === wanted) return false;
      slide.classList.toggle("revealed", wanted);
      context.setPlace(wanted ? "after" : "");
      context.save(null, wanted);
      return true;
    };
    button.onclick = () => reveal(!slide.classList.contains("revealed"));
    more.onclick = () => more.setAttribute("aria-expanded", String(slide.classList.toggle("all-figures")));
    const goTo = (/** @type {string} */ place) => void reveal(place === "after");
    goTo(context.place);
    return {
      get pending() {
        return !slide.classList.contains("revealed") && "Show the after";
      },
      advance: () => reveal(true),
      retreat: () => reveal(false),
      goTo,
    };
  },
};
