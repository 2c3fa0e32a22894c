// The explorer as a component. The server hears only of a finished decomposition, and of adopting one or opening Steps.
/** @import { Mount } from "../../browser/types.js" */
import { html } from "../../browser/dom.js";
import { Explorer, STYLES } from "../../explain/decomposition/browser/explorer.js";

// It outlives the component, which is rebuilt each time the page is opened.
const remembered = { view: "bags", memories: {} };
/** @type {WeakMap<ShadowRoot, Explorer>} */
const explorers = new WeakMap();

/** @param {Mount<unknown>} mount */
export default function ({ parentElement, data, setStateValue, setTriggerValue }) {
  let explorer = explorers.get(parentElement);
  if (!explorer) {
    parentElement.append(html("style", {}, STYLES));
    explorers.set(parentElement, (explorer = new Explorer(parentElement, remembered)));
  }
  explorer.send = (/** @type {unknown} */ request) => setTriggerValue("request", request);
  explorer.report = (/** @type {unknown} */ built) => setStateValue("built", built);
  explorer.receive(data);
}
