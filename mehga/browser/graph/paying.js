// A slider that pays rents or subsidies in, while the arrows of envy shrink. The scene has them paid in full.
/** @import { Node, Scene } from "./types.js" */
import { h } from "../dom.js";
import { showRatio } from "../numbers.js";
import { withEnvies } from "./allocation.js";

/**
 * What mehga/picture/paying.py writes. There is one of `readouts` for each step, and the slider opens at `first`.
 * An arrow has its ends, its envy and how far paying in full lowers that, both times `scale`, and whether it
 * is dashed. Each agent's money runs from `start` to their `cents`, which their caption shows as in `prices`.
 * @typedef {{ label: string, first: number, readouts: string[], scale: string, worst: number, called: string[],
 *   arrows: [number, number, string, string, boolean][], prices: string[], prefix: string, start: number,
 *   cents: number[] }} Paying
 */

export class PaymentSlider {
  /** @type {{ of: Scene, step: number, scene: Scene } | null} */
  #last = null;
  /** True while `onChange` runs. */
  moved = false;

  /**
   * @param {Paying} paying
   * @param {() => void} onChange
   */
  constructor(paying, onChange) {
    this.paying = paying;
    this.onChange = onChange;
    this.step = paying.first;
    this.steps = paying.readouts.length - 1;
  }

  /** @param {number} step */
  set(step) {
    [this.step, this.moved] = [step, true];
    this.onChange();
    this.moved = false;
  }

  control() {
    const { label, readouts } = this.paying;
    const oninput = (/** @type {Event} */ { target }) => this.set(/** @type {HTMLInputElement} */ (target).valueAsNumber);
    const range = { type: "range", max: this.steps, text: String(this.step), "aria-valuetext": readouts[this.step] };
    return h(
      "div",
      { key: "paying", class: "paying" },
      h("label", {}, h("span", {}, label), h("input", { ...range, oninput })),
      h("b", {}, readouts[this.step]),
    );
  }

  /**
   * Show it with the mark `still` if it has `moved`, or every step would start the arrows' motion again.
   * @param {Scene} scene
   */
  applyTo(scene) {
    if (this.step === this.steps) return scene;
    if (this.#last?.of !== scene || this.#last.step !== this.step) {
      const nodes = scene.nodes.map((node, agent) => this.#priced(node, agent));
      this.#last = { of: scene, step: this.step, scene: withEnvies({ ...scene, nodes }, this.#envies()) };
    }
    return this.#last.scene;
  }

  #envies() {
    const { arrows, scale, worst, called } = this.paying;
    const [step, steps] = [BigInt(this.step), BigInt(this.steps)];
    return arrows.flatMap(([u, v, envy, relief, dashed]) => {
      const left = BigInt(envy) * steps - BigInt(relief) * step;
      if (left <= 0n) return [];
      const amount = showRatio(left, BigInt(scale) * steps);
      const hover = `${called[u]} envies ${called[v]} by ${amount}.`;
      return { u, v, amount, hover, dashed, share: Number(left) / this.steps / worst };
    });
  }

  /**
   * @param {Node} node
   * @param {number} agent
   * @returns {Node}
   */
  #priced(node, agent) {
    const [{ prices, prefix, start, cents }, { caption }] = [this.paying, node];
    const now = (start + ((cents[agent] - start) * this.step) / this.steps) / 100;
    const digits = Math.abs(now).toLocaleString("en", { maximumFractionDigits: Math.abs(now) < 100 ? 2 : 0 });
    const price = `${now < 0 ? "−" : ""}${prefix}${digits}`;
    /** @type {[string, boolean, number][] | undefined} */
    const lines = caption?.lines.map(([text, bold, drop]) => [
      bold || !prices[agent] ? text : text.replace(prices[agent], () => price),
      bold,
      drop,
    ]);
    return { ...node, hover: node.name, caption: caption && lines && { ...caption, lines } };
  }
}
