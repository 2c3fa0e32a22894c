// A graph view that follows its width, under a caption.
/** @import { Marks, Scene } from "../../../browser/graph/types.js" */
/** @import { BoardData } from "./board.js" */
import { html } from "../../../browser/dom.js";
import { reallocated, withHouses } from "../../../browser/graph/allocation.js";
import { GraphView } from "../../../browser/graph/view.js";

/** @typedef {"envy" | "houses" | null} Hidden */

const NARROW = 480;
// In screen pixels.
const LEAST_TYPE = 7.5;

/** @param {Scene["nodes"][number]} node */
const isNamed = ({ name, text, caption }) => text === name || caption?.lines.some(([, bold]) => bold);

/** @param {Scene} scene */
export const namesAnyone = ({ nodes }) => nodes.some(({ text, caption }) => text || caption);

export class Picture {
  caption = html("figcaption");
  #drawing = html("div", { class: "drawing" });
  element = html("figure", {}, this.caption, this.#drawing);
  #view;
  #data;
  #resizing = new ResizeObserver(() => this.#isNarrow !== this.#drawnNarrow && this.#redraw());
  #drawnNarrow = false;
  #redraw = () => {};
  /** @type {{ key: string, scene: Scene } | null} */
  #last = null;

  /**
   * @param {BoardData} data
   * @param {ConstructorParameters<typeof GraphView>[0]} options
   */
  constructor(data, options = {}) {
    this.#data = data;
    this.#view = new GraphView({ largest: 2.2, ...options });
    this.#drawing.style.setProperty("--tallness", String(data.narrow.box[3] / data.narrow.box[2]));
    this.#drawing.append(this.#view.element);
    this.#resizing.observe(this.#drawing);
  }

  /**
   * @param {number[]} held
   * @param {Hidden} hidden
   * @param {Marks} marks
   */
  show(held, hidden = null, marks = {}) {
    this.#redraw = () => this.show(held, hidden, marks);
    this.#drawnNarrow = this.#isNarrow;
    const key = `${held} ${hidden} ${this.#drawnNarrow}`;
    if (this.#last?.key !== key) this.#last = { key, scene: this.#scene(held, hidden) };
    const { scene } = this.#last;
    this.#view.show(scene, { ...marks, named: marks.named?.filter((agent) => !isNamed(scene.nodes[agent])) });
    return scene;
  }

  destroy() {
    this.#resizing.disconnect();
  }

  get #isNarrow() {
    const { clientWidth: width, clientHeight: height } = this.#drawing;
    const { wide, narrow } = this.#data;
    if (namesAnyone(narrow)) return width < Math.max(NARROW, 1.4 * height);
    // The narrow one names nobody, so the wide one stays while it can be read.
    return (wide.amount_size * width) / wide.box[2] < LEAST_TYPE;
  }

  /**
   * @param {number[]} held
   * @param {Hidden} hidden
   */
  #scene(held, hidden) {
    const { wide, narrow } = this.#data;
    const bare = this.#drawnNarrow ? { ...narrow, valuation: wide.valuation } : wide;
    if (!hidden) return reallocated(bare, held);
    const houseOf = (/** @type {number} */ agent) => (hidden === "envy" ? wide.valuation?.houses[held[agent]] : undefined);
    const hover = (/** @type {number} */ agent) => [bare.nodes[agent].name, houseOf(agent)?.name].filter(Boolean).join(": ");
    return withHouses({ ...bare, legend: [] }, (agent) => ({ house: houseOf(agent), hover: hover(agent) }), []);
  }
}
