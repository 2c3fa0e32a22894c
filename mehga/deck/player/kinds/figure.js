// One of the course's interactive figures.
/** @import { Kind } from "../types.js" */
import figuresStyle from "../../../practice/templates/figures.css";
import sweepStyle from "./sweep.css";
import { showSweep } from "./sweep.js";

/** @type {Record<string, Kind["show"]>} */
const FIGURES = { sweep: showSweep };

/** @type {Kind} */
export default {
  styles: [figuresStyle, sweepStyle],
  show: (root, payload, context) => FIGURES[payload.figure](root, payload, context),
};
