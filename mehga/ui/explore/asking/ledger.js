// The table of payments. It follows the slider of the board, which is another component.
/** @import { Mount } from "../../../browser/types.js" */
/** @import { PaymentSlider } from "../../../browser/graph/paying.js" */
import { restate } from "../../../browser/graph/paying.js";
import showPanel from "../../compare/panel.js";

/** @type {WeakMap<ShadowRoot, PaymentSlider | undefined>} */
const followed = new WeakMap();

/** @param {Mount<{ html: string }>} mount */
export default function ({ parentElement, data }) {
  const follow = (/** @type {Event} */ event) => {
    followed.set(parentElement, /** @type {CustomEvent} */ (event).detail);
    restate(parentElement, followed.get(parentElement));
  };
  showPanel({ parentElement, data });
  restate(parentElement, followed.get(parentElement));
  window.addEventListener("mehga:paying", follow);
  return () => window.removeEventListener("mehga:paying", follow);
}
