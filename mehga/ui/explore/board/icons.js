import { h } from "../../../browser/dom.js";
import { icon } from "../../../browser/icons.js";

export function button(name, label, onclick, more = {}) {
  return h("button", { type: "button", onclick, ...more }, name && icon(name), h("span", {}, label));
}

export function iconButton(name, label, act, more = {}) {
  // The second click of a double click would fall on the bin of the row that has moved up.
  const onclick = (event) => (name === "remove" && event.detail > 1) || act(event);
  const attributes = { type: "button", class: "bare", title: label, "aria-label": label, onclick, ...more };
  return h("button", attributes, icon(name));
}
