// A tree decomposition to look at, or to build by elimination.
/** @import { Kind } from "../types.js" */
import { Explorer, STYLES } from "../../../explain/decomposition/browser/explorer.js";
import fill from "./decomposition.css";

/** @type {Kind} */
export default {
  styles: [...STYLES, fill],
  show(root, /** @type {{ content: any, build: boolean }} */ { content, build }, context) {
    // The other views would show the answer to whoever builds.
    const views = build ? ["eliminate"] : ["bags", "nice", "edit"];
    const { graphKey, treeKey, names } = content;
    const eliminate = { order: orderFrom(context.saved, names.length) };
    const explorer = new Explorer(root, { view: views[0], graphKey, treeKey, memories: { eliminate } }, views);
    explorer.receive(content);
    if (!build) context.save(null, true);
    else explorer.onDraw = () => context.save(eliminate.order, eliminate.order.length === names.length);
    return { ownsArrows: build, destroy: () => explorer.destroy() };
  },
};

/**
 * @param {unknown} saved
 * @param {number} agents
 * @returns {number[]}
 */
function orderFrom(saved, agents) {
  const isAgent = (/** @type {any} */ each) => Number.isInteger(each) && each >= 0 && each < agents;
  return Array.isArray(saved) && saved.every(isAgent) ? [...new Set(saved)] : [];
}
