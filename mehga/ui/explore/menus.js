// New, Examples and My work.
/** @import { Mount } from "../../browser/types.js" */
/** @import { Child } from "../../browser/dom.js" */
import { html } from "../../browser/dom.js";
import { MyWork } from "../my_work.js";

/** @typedef {{ slug: string, title: string }} Example */
/** @typedef {{ topics: [string, Example[]][], most: number, flatmates: number, kinds: MyWork["kinds"] }} Data */

/** @type {WeakMap<ShadowRoot, MyWork>} */
const lists = new WeakMap();

/** @param {Mount<Data>} mount */
export default function ({ parentElement, data, setTriggerValue }) {
  const list = lists.get(parentElement) ?? draw(parentElement, data);
  lists.set(parentElement, list);
  list.kinds = data.kinds;
  list.send = (request) => {
    const open = /** @type {HTMLElement | null} */ (parentElement.querySelector(":popover-open"));
    if (request.action !== "rename" && request.action !== "delete") open?.hidePopover();
    setTriggerValue("chosen", request);
  };
  return list.follow();
}

/**
 * @param {ShadowRoot} parent
 * @param {Data} data
 */
function draw(parent, { topics, most, flatmates }) {
  const list = new MyWork();
  const example = (/** @type {Example} */ { slug, title }) =>
    html("button", { type: "button", onclick: () => list.send({ action: "example", slug }) }, title);
  const groups = topics.map(([topic, examples]) =>
    html("div", { role: "group", "aria-label": topic }, html("b", {}, topic), examples.map(example)),
  );
  const upload = html("button", { class: "framed", onclick: () => list.send({ action: "upload" }) }, "Upload files");
  const count = (/** @type {number} */ value, max = most) => html("input", { type: "number", min: 1, max, required: true, value });
  const rent = html("input", { required: true, placeholder: "such as £3,200" });
  const row = html("div", { class: "menus" });
  row.append(
    ...menu("new", "New", [
      form({ People: count(6), "Different houses": count(3) }, "Start from scratch", (people, houses) =>
        list.send({ action: "blank", people: people.valueAsNumber, houses: houses.valueAsNumber }),
      ),
      form({ Flatmates: count(4, flatmates), "Rent in all": rent }, "Split a flat’s rent", (people) =>
        list.send({ action: "flat", people: people.valueAsNumber, rent: rent.value }),
      ),
      html("div", { class: "upload" }, html("span", {}, "Or bring a survey, a spreadsheet or a saved instance."), upload),
    ]),
    ...menu("examples", "Examples", html("div", { class: "topics" }, groups)),
    ...menu("mine", "My work", list.element, () => list.refresh()),
  );
  parent.append(row);
  return list;
}

/**
 * @param {string} id
 * @param {string} label
 * @param {Child} content
 * @param {() => unknown} [onOpen]
 */
function menu(id, label, content, onOpen) {
  const opener = html("button", { type: "button", class: "framed", popovertarget: id }, label);
  const onbeforetoggle = (/** @type {ToggleEvent} */ { newState }) => {
    const { bottom, left } = opener.getBoundingClientRect();
    panel.style.setProperty("--top", `${bottom}px`);
    panel.style.setProperty("--left", `${left}px`);
    if (newState === "open") onOpen?.();
  };
  const panel = html("div", { id, popover: "auto", onbeforetoggle }, content);
  return [opener, panel];
}

/**
 * @param {Record<string, HTMLInputElement>} fields
 * @param {string} action
 * @param {(...fields: HTMLInputElement[]) => void} start
 */
function form(fields, action, start) {
  const onsubmit = (/** @type {SubmitEvent} */ event) => {
    event.preventDefault();
    start(...Object.values(fields));
  };
  const labels = Object.entries(fields).map(([label, field]) => html("label", {}, label, field));
  return html("form", { onsubmit }, labels, html("button", { class: "framed" }, action));
}
