/** @import { Described } from "../../../browser/dom.js" */
import { h } from "../../../browser/dom.js";
import { icon } from "../../../browser/icons.js";

/**
 * A double click presses it once.
 * @param {Described} label
 * @param {() => void} act
 * @param {object} more
 */
export function button(label, act, more = {}) {
  return h("button", { type: "button", onclick: (/** @type {MouseEvent} */ e) => e.detail < 2 && act(), ...more }, label);
}

/**
 * Without `act` it is dimmed, but keeps the focus. One that `repeats` counts every quick click.
 * @param {Parameters<typeof icon>[0]} name
 * @param {string} label
 * @param {(() => void) | false} act
 */
export function tool(name, label, act, { repeats = false, title = label } = {}) {
  const attributes = { key: name, class: "tool", title, "aria-label": label, "aria-disabled": !act };
  return button(icon(name), act || (() => {}), { ...attributes, ...(repeats && { onclick: act }) });
}

/**
 * @param {string} id
 * @param {Described} label
 * @param {Described[]} entries
 */
export function menu(id, label, entries) {
  /** @param {ToggleEvent & { target: HTMLElement }} event */
  const place = ({ target }) => {
    const { left, bottom } = /** @type {Element} */ (target.previousElementSibling).getBoundingClientRect();
    target.style.cssText = `--left: ${left}px; --top: ${bottom}px`;
  };
  /** @param {MouseEvent & { target: Element, currentTarget: HTMLElement }} event */
  const close = ({ target, currentTarget }) => target.closest("button[type=button]") && currentTarget.hidePopover();
  return [
    h("button", { key: id, type: "button", popovertarget: id }, label),
    h("div", { key: id, id, class: "menu", popover: "auto", onbeforetoggle: place, onclick: close }, entries),
  ];
}
