/** @import { Mount } from "../../browser/types.js" */
import { html, shape } from "../../browser/dom.js";

/** @typedef {{ slug: string, title: string }} Example */

/** @type {WeakMap<ShadowRoot, Mount<unknown>["setTriggerValue"]>} */
const senders = new WeakMap();

/** @param {Mount<{ topics: [string, Example[]][], most: number }>} mount */
export default function ({ parentElement, data, setTriggerValue }) {
  const drawn = senders.has(parentElement);
  senders.set(parentElement, setTriggerValue);
  if (drawn) return;

  /** @param {string | number[]} chosen An example's slug, or the numbers of people and houses. */
  const choose = (chosen) => {
    menu.hidePopover();
    senders.get(parentElement)?.("chosen", chosen);
  };
  const example = (/** @type {Example} */ { slug, title }) =>
    html("button", { type: "button", onclick: () => choose(slug) }, title);
  const topics = data.topics.map(([topic, examples]) =>
    html("div", { role: "group", "aria-label": topic }, html("b", {}, topic), examples.map(example)),
  );
  const chevron = shape("svg", { viewBox: "0 0 16 16", "aria-hidden": true }, shape("path", { d: "m4 6 4 4 4-4" }));
  const opener = html("button", { type: "button", class: "framed", popovertarget: "menu" }, "Examples", chevron);
  const onbeforetoggle = () => menu.style.setProperty("--top", `${opener.getBoundingClientRect().bottom}px`);
  const menu = html(
    "div",
    { id: "menu", popover: "auto", onbeforetoggle },
    scratchForm(data.most, choose),
    html("div", { class: "topics" }, topics),
  );
  parentElement.append(opener, menu);
}

/**
 * @param {number} most
 * @param {(sizes: number[]) => void} start
 */
function scratchForm(most, start) {
  const [people, houses] = [6, 3].map((value) =>
    html("input", { type: "number", min: 1, max: most, required: true, value }),
  );
  const onsubmit = (/** @type {SubmitEvent} */ event) => {
    event.preventDefault();
    start([people.valueAsNumber, houses.valueAsNumber]);
  };
  return html(
    "form",
    { onsubmit },
    html("label", {}, "People", people),
    html("label", {}, "Different houses", houses),
    html("button", { class: "framed" }, "Start from scratch"),
  );
}
