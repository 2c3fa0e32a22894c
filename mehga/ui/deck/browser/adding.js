// The Add to deck button. It reports the address's fragment, where a player keeps its place.
/** @import { Mount } from "../../../browser/types.js" */
import { h, patchChildren, html } from "../../../browser/dom.js";
import { icon } from "../../../browser/icons.js";

/** @param {Mount<{ visit: string, deck: string | null }>} mount */
export default function ({ parentElement, data, setStateValue }) {
  /** @param {MouseEvent} event */
  const onclick = ({ detail }) =>
    detail < 2 && setStateValue("click", { id: String(Math.random()), visit: data.visit, fragment: location.hash });
  const title = `Make what is on screen a slide of ${data.deck ? `“${data.deck}”` : "a new deck"}`;
  patchChildren(parentElement.querySelector(".adding") ?? parentElement.appendChild(html("div", { class: "adding" })), [
    h("button", { type: "button", title, onclick }, icon("slide"), "Add to deck"),
  ]);
}
