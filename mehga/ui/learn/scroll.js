// On a small screen, brings a verdict into view, and starts the next case from its top.
/** @import { Mount } from "../../browser/types.js" */

/** @typedef {{ place: string, answered: boolean }} Data */
/** @type {WeakMap<ShadowRoot, Data>} */
const shown = new WeakMap();

/** @param {Mount<Data>} mount */
export default function ({ parentElement, data }) {
  const before = shown.get(parentElement) ?? data;
  shown.set(parentElement, data);
  if (before.place !== data.place) document.querySelector("[data-testid=stMain]")?.scrollTo(0, 0);
  else if (data.answered && !before.answered)
    document.querySelector(".st-key-prediction")?.scrollIntoView({ block: "nearest" });
}
