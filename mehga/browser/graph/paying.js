// A slider that pays rents or subsidies in, while the arrows of envy shrink. The scene has them paid in full.
/** @import { Node, Scene } from "./types.js" */
import { h } from "../dom.js";
import { showRatio } from "../numbers.js";
import { withEnvies } from "./allocation.js";

/**
 * What mehga/picture/paying.py writes. There is one of `readouts` for each step.
 * An arrow has its ends, its envy and how far paying in full lowers that, both times `scale`, and whether it
 * is dashed. Each agent's money ends at their `cents`, which their caption shows as in `prices`. Its `sign` is
 * −1 for rents, which start equal, and 1 for subsidies, which start at nothing.
 * @typedef {{ label: string, readouts: string[], scale: string, worst: number, called: string[],
 *   arrows: [number, number, string, string, boolean][], prices: string[], prefix: string, sign: number,
 *   cents: number[] }} Paying
 */

/**
 * Brings the tables of report/templates/payments.html to the slider's step. Without one, all is paid.
 * @param {ParentNode} root
 * @param {PaymentSlider | null} [slider]
 */
export function restate(root, slider) {
  const now = slider?.owing ? slider.now() : null;
  root.querySelector(".ledger")?.classList.toggle("owing", Boolean(now));
  for (const cell of /** @type {NodeListOf<HTMLElement>} */ (root.querySelectorAll("[data-holder]"))) {
    const { holder, worth } = cell.dataset;
    cell.dataset.paid ??= cell.textContent ?? "";
    if (slider && now) {
      const amount = holder === "all" ? now.total : now.cents[Number(holder)];
      cell.textContent = now.write(worth ? Number(worth) + slider.paying.sign * amount : amount);
    } else cell.textContent = cell.dataset.paid;
  }
}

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
    this.steps = paying.readouts.length - 1;
    this.step = this.steps;
  }

  get owing() {
    return this.step < this.steps;
  }

  /** Each agent's cents at this step. Running sums are rounded, so that they add up to the total. */
  now() {
    const { cents: ends, sign, prefix } = this.paying;
    const start = sign < 0 ? ends.reduce((sum, end) => sum + end) / ends.length : 0;
    let sum = 0;
    const cents = ends.map((end) => {
      const before = Math.round(sum);
      sum += start + ((end - start) * this.step) / this.steps;
      return Math.round(sum) - before;
    });
    const decimals = [...cents, ...ends].some((amount) => amount % 100);
    const write = (/** @type {number} */ amount) => {
      const minimumFractionDigits = decimals || amount % 100 ? 2 : 0;
      return `${amount < 0 ? "−" : ""}${prefix}${Math.abs(amount / 100).toLocaleString("en", { minimumFractionDigits })}`;
    };
    return { cents, total: Math.round(sum), write };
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
    if (!this.owing) return scene;
    if (this.#last?.of !== scene || this.#last.step !== this.step) {
      const { cents, write } = this.now();
      const nodes = scene.nodes.map((node, agent) => repriced(node, this.paying.prices[agent], write(cents[agent])));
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
}

/**
 * A caption that has a price ends with it, as house_label in mehga/picture/wording.py words it.
 * @param {Node} node
 * @param {string} paid
 * @param {string} now
 * @returns {Node}
 */
function repriced(node, paid, now) {
  const { caption } = node;
  const lines = caption?.lines.map((line) => {
    const verb = ["pays", "gets"].find((verb) => line[0] === `${verb} ${paid}`);
    return verb ? /** @type {typeof line} */ ([`${verb} ${now}`, line[1], line[2]]) : line;
  });
  return { ...node, hover: node.name, caption: caption && lines && { ...caption, lines } };
}
