// The slide of payments. A presenter's keys pay them in, and take them back.
/** @import { Mount } from "../../../browser/types.js" */
/** @import { Stage } from "../../../deck/player/kinds/payments.js" */
import { html, replace } from "../../../browser/dom.js";
import { PAYMENTS_STYLES, PaymentsView } from "../../../deck/player/kinds/payments.js";
import { listenToPresenter } from "./keys.js";
import controlsStyle from "../../../deck/player/controls.css";
import style from "./payments.css";

/** @type {WeakMap<ShadowRoot, { of: string, view: PaymentsView }>} */
const shown = new WeakMap();

/** @param {Mount<Stage>} mount */
export default function ({ parentElement, data }) {
  const of = JSON.stringify(data);
  if (shown.get(parentElement)?.of !== of) {
    shown.get(parentElement)?.view.destroy();
    const slide = parentElement.querySelector(".slide") ?? parentElement.appendChild(html("div", { class: "slide" }));
    shown.set(parentElement, { of, view: new PaymentsView(replace(slide, html("style", {}, controlsStyle, PAYMENTS_STYLES, style)), [data]) });
  }
  const view = shown.get(parentElement)?.view;
  return listenToPresenter((onward) => (onward === false ? view?.retreat() : view?.advance() || onward || view?.retreat()));
}
