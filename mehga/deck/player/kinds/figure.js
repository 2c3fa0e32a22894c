// One of the course's interactive figures. Each brings its own style sheets.
/** @import { Kind } from "../types.js" */
import { html } from "../../../browser/dom.js";
import bisection from "../figures/bisection.js";
import bounds from "../figures/bounds.js";
import printed from "../figures/printed.js";
import separators from "../figures/separators.js";
import sweep from "../figures/sweep.js";
import witnesses from "../figures/witnesses.js";
import worst from "../figures/worst.js";

/** @type {Record<string, Kind>} By the first word of the figure's name. */
const FIGURES = { bisection, bounds, printed, separators, sweep, witnesses, worst };

/** @type {Kind} */
export default {
  styles: [],
  show(root, payload, context) {
    const figure = FIGURES[payload.figure.split("-")[0]];
    root.append(html("style", {}, figure.styles));
    return figure.show(root, payload, context);
  },
};
