// Which panels are on screen: the usual ones, those that the step is about, and the viewer's own choice.
import { html, setAttribute } from "../../browser/dom.js";

/** In the order of their keys, from 1. */
export const PANELS = ["Graph", "Figure", "Table", "Why", "Code", "Values"];
const USUAL = ["Graph", "Table", "Why"];

/**
 * By panel. `wanted` is what a step shows unless the viewer has chosen; `fixed` leaves no choice.
 * @typedef {{ wanted: Record<string, boolean>, fixed: Record<string, boolean | undefined> }} Needs
 */

export class Panels {
  /** @type {string[]} */
  shown = [];
  /** @type {Map<string, boolean>} */
  #chosen = new Map();
  /** @type {Needs} */
  #needs = { wanted: {}, fixed: {} };
  #changed;
  #buttons;

  /** @param {(name: string) => void} changed */
  constructor(changed) {
    this.#changed = changed;
    this.#buttons = PANELS.map((name, at) =>
      html(
        "button",
        { class: USUAL.includes(name) && "usual", title: `Key ${at + 1}`, onclick: () => this.toggle(name) },
        name,
      ),
    );
    this.element = html("div", { class: "panel-keys", role: "group", "aria-label": "Panels" }, this.#buttons);
  }

  /** @param {string} name A choice that matches the step's own hands the panel back to the steps. */
  toggle(name) {
    if (this.#needs.fixed[name] !== undefined) return;
    const on = !this.shown.includes(name);
    if (on === Boolean(this.#needs.wanted[name])) this.#chosen.delete(name);
    else this.#chosen.set(name, on);
    this.#changed(name);
  }

  /** @param {Needs} needs */
  choose(needs) {
    this.#needs = needs;
    this.shown = PANELS.filter((name) => needs.fixed[name] ?? this.#chosen.get(name) ?? needs.wanted[name]);
    PANELS.forEach((name, at) => {
      setAttribute(this.#buttons[at], "aria-pressed", this.shown.includes(name));
      this.#buttons[at].disabled = needs.fixed[name] !== undefined;
    });
  }
}
