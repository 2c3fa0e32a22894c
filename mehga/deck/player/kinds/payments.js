// Rents or subsidies, paid in by a slider. Where none can work, the circle is shown, and its trade can be made.
/** @import { Scene } from "../../../browser/graph/types.js" */
/** @import { Paying } from "../../../browser/graph/paying.js" */
/** @import { Kind } from "../types.js" */
import { h, html, patchChildren } from "../../../browser/dom.js";
import { legendOf } from "../../../browser/graph/legend.js";
import sliderStyle from "../../../browser/graph/paying.css";
import { PaymentSlider, restate } from "../../../browser/graph/paying.js";
import graphStyle from "../../../browser/graph/view.css";
import { GraphView } from "../../../browser/graph/view.js";
import ledgerStyle from "../../../report/templates/payments.css";
import boardStyle from "./board.css";
import paymentsStyle from "./payments.css";

/**
 * What ../../kinds/payments.py writes. A template has escaped all text in `html`. The next stage, if there is
 * one, follows from the trade of the `circle`.
 * @typedef {{ wide: Scene, narrow: Scene, verdict: string, html: string, remarks?: string, paying?: Paying,
 *   unpaid?: string, circle?: number[] }} Stage
 */

const NARROW = 480;
const STEP_MS = 70;
const reduced = matchMedia("(prefers-reduced-motion: reduce)");

export const PAYMENTS_STYLES = [graphStyle, boardStyle, sliderStyle, ledgerStyle, paymentsStyle];

/** @type {Kind} */
export default {
  styles: PAYMENTS_STYLES,
  show(root, /** @type {{ stages: Stage[] }} */ { stages }, context) {
    context.save(null, true);
    return new PaymentsView(root, stages);
  },
};

export class PaymentsView {
  #view = new GraphView({ largest: 2.2, onTap: (thing) => this.#unfold(thing?.agent) });
  #drawing = html("div", { class: "drawing" }, this.#view.element);
  #under = html("div");
  #card = html("section", { class: "card" });
  #tables = html("div", { class: "values", role: "region", "aria-label": "The amounts", tabindex: 0 });
  #resizing = new ResizeObserver(() => this.#draw());
  /** @type {PaymentSlider | null} */
  #slider = null;
  #at = 0;
  #timer = 0;
  #stages;

  /**
   * @param {ParentNode} parent
   * @param {Stage[]} stages
   */
  constructor(parent, stages) {
    this.#stages = stages;
    const stage = html("div", { class: "stage" }, html("figure", {}, this.#drawing), this.#under);
    const aside = html("div", { class: "aside" }, this.#card, html("div", { class: "table" }, this.#tables));
    this.element = parent.appendChild(html("div", { class: "board payments" }, stage, aside));
    this.#tables.addEventListener("toggle", () => this.#draw(), true);
    stage.addEventListener("input", () => clearInterval(this.#timer));
    this.#goTo(0);
    this.#resizing.observe(this.#drawing);
  }

  advance() {
    return this.#goTo(this.#at + 1) || this.#slideTo(this.#slider?.steps ?? 0);
  }

  retreat() {
    return this.#slideTo(0) || this.#goTo(this.#at - 1);
  }

  destroy() {
    clearInterval(this.#timer);
    this.#resizing.disconnect();
  }

  /** @param {number} at */
  #goTo(at) {
    if (!this.#stages[at]) return false;
    const { paying, remarks, html: markup, narrow } = this.#stages[(this.#at = at)];
    clearInterval(this.#timer);
    this.#slider = paying?.arrows.length ? new PaymentSlider(paying, () => this.#draw()) : null;
    if (this.#slider) this.#slider.step = 0;
    this.#tables.innerHTML = markup;
    if (remarks) this.#tables.append(html("p", { class: "footnote" }, remarks));
    this.#drawing.style.setProperty("--tallness", String(narrow.box[3] / narrow.box[2]));
    this.#draw();
    return true;
  }

  /** @param {number} step */
  #slideTo(step) {
    const slider = this.#slider;
    if (!slider || slider.step === step) return false;
    // A second key ends the motion that the first began.
    const atOnce = reduced.matches || (slider.step > 0 && slider.step < slider.steps);
    clearInterval(this.#timer);
    if (atOnce) slider.set(step);
    else
      this.#timer = window.setInterval(() => {
        slider.set(slider.step + Math.sign(step - slider.step));
        if (slider.step === step) clearInterval(this.#timer);
      }, STEP_MS);
    return true;
  }

  /** @param {number | undefined} agent */
  #unfold(agent) {
    const line = this.#tables.querySelector(`details[data-agent="${agent}"]`);
    line?.toggleAttribute("open");
    line?.scrollIntoView({ block: "nearest" });
  }

  #draw() {
    const [{ wide, narrow, verdict, unpaid, circle }, slider] = [this.#stages[this.#at], this.#slider];
    const scene = this.#drawing.clientWidth < NARROW ? narrow : wide;
    const opened = this.#tables.querySelector("details[open]")?.getAttribute("data-agent");
    const ringed = circle ?? (opened ? [Number(opened)] : []);
    this.#view.show(slider?.applyTo(scene) ?? scene, {
      still: slider?.moved,
      named: ringed.filter((agent) => !scene.nodes[agent].caption),
      agent: (agent) => ({ ring: ringed.includes(agent) ? "selected" : null }),
    });
    patchChildren(this.#under, [h("div", { class: "key" }, legendOf(scene)), slider?.control()]);
    restate(this.#tables, slider);
    const [at, owing] = [this.#at, slider?.owing];
    /** @type {(key: string, label: string, onclick: () => void) => any} */
    const button = (key, label, onclick) => h("button", { key, type: "button", class: key, onclick }, label);
    const onward = this.#stages[at + 1]
      ? button("primary", "Make the trade", () => this.advance())
      : slider && button("primary", owing ? "Remove the envy" : "Back", () => this.#slideTo(owing ? slider.steps : 0));
    const undo = at > 0 && button("link", "Undo the trade", () => this.#goTo(at - 1));
    patchChildren(this.#card, [
      h("p", { role: "status", class: circle ? "" : "found" }, owing ? unpaid : verdict),
      (onward || undo) && h("div", { class: "onward" }, onward, undo),
    ]);
  }
}
