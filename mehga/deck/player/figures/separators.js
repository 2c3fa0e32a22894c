// The Separators view of the Decomposition page. A clicker takes one split at a time.
/** @import { Kind } from "../types.js" */
import { Explorer } from "../../../explain/decomposition/browser/explorer.js";
import decomposition from "../kinds/decomposition.js";

/** @type {Kind} */
export default {
  styles: decomposition.styles,
  show(root, { content }, context) {
    const [{ graphKey, treeKey }, separators, last] = [content, { step: 0 }, content.separators.splits.length];
    const remembered = { view: "separators", graphKey, treeKey, memories: { separators } };
    const explorer = new Explorer(root, remembered, ["separators"]);
    /** @param {number} step */
    const go = (step) => {
      if (step < 0 || step > last) return false;
      separators.step = step;
      explorer.redraw();
      return true;
    };
    const goTo = (/** @type {string} */ place) => void go((Number.parseInt(place) || 1) - 1);
    explorer.receive(content);
    goTo(context.place);
    explorer.onDraw = () => {
      context.setPlace(separators.step ? String(separators.step + 1) : "");
      if (separators.step === last) context.save(null, true);
    };
    return {
      ownsArrows: true,
      goTo,
      advance: () => go(separators.step + 1),
      retreat: () => go(separators.step - 1),
      destroy: () => explorer.destroy(),
    };
  },
};
