// A correction to the paper, as Steps shows it.
/** @import { Kind } from "../types.js" */
import graphStyle from "../../../browser/graph/view.css";
import correctionStyle from "../../../explain/player/correction.css";
import { showCounterexample } from "../../../explain/player/correction.js";

/** @type {Kind} */
export default {
  styles: [graphStyle, correctionStyle],
  show(root, payload, context) {
    showCounterexample(root, payload);
    context.save(null, true);
  },
};
