// An allocation to point at and swap in, with its values and hints. Instances and challenges are built on it.
/** @import { Described } from "../../../browser/dom.js" */
/** @import { Scene, Thing, Valuation } from "../../../browser/graph/types.js" */
/** @import { Hidden } from "./picture.js" */
import { classes, h, html, patchChildren } from "../../../browser/dom.js";
import { legendOf } from "../../../browser/graph/legend.js";
import { brokenRules } from "../../../browser/graph/rules.js";
import graphStyle from "../../../browser/graph/view.css";
import boardStyle from "./board.css";
import { namesAnyone, Picture } from "./picture.js";
import { bestSwap, scoreOf, spareHouses } from "./scoring.js";
import { valuesOf } from "./values.js";

/**
 * What ../../kinds/board.py writes. `narrow` shares the valuation of `wide`, and `figure` names the objective.
 * @typedef {{ wide: Scene & { held: number[], valuation: Valuation }, narrow: Scene, counts: number[],
 *   nouns: Record<string, string>, objective: string, figure: string }} BoardData
 */
/** @typedef {{ held: number[], proven: boolean }} Best */
/**
 * @typedef {object} Setting
 * @property {Hidden} [hidden] Nothing can be swapped while something is hidden.
 * @property {number[]} [marked]
 * @property {string} [marking] Why they are.
 * @property {boolean} [hints]
 * @property {(held: number[]) => number[][]} [cut] The ties to draw as cut.
 */

export const BOARD_STYLES = [graphStyle, boardStyle];

/**
 * Pins and bans are marked in the picture, but the rules on who shares have to be read.
 * @param {BoardData} data
 */
function rulesOf({ wide: { valuation } }) {
  const { rules, own_rules } = valuation;
  if (rules.every(({ kind }) => kind === "ban") && rules.length <= own_rules.filter(Boolean).length) return null;
  const list = html("ul", { tabindex: 0 }, rules.map(({ text }) => html("li", {}, text)));
  return html("details", { class: "rules" }, html("summary", {}, `Rules (${rules.length})`), list);
}

export class Board {
  /** The slide's own part, above the values. */
  card = html("section", { class: "card", tabindex: -1 });
  pictures = html("div", { class: "pictures" });
  #legend = html("div", { class: "key" });
  #status = html("div", { class: "status" });
  #values = html("div", { class: "table" });
  /** @type {Setting} */
  #setting = {};
  /** @type {number[][]} */
  #history;
  /** @type {number | null} */
  #chosen = null;
  /** @type {number | null} */
  #pointed = null;
  /** @type {{ text: string, agents?: (number | null)[] } | null} */
  #remark = null;

  /**
   * @param {ShadowRoot} root
   * @param {BoardData} data
   * @param {Best} best
   * @param {() => void} onChange The allocation has changed.
   */
  constructor(root, data, best, onChange) {
    this.data = data;
    this.best = best;
    this.onChange = onChange;
    this.#history = [data.wide.held];
    this.picture = new Picture(data, {
      onTap: (thing) => this.#tap(thing),
      onDrop: (agent, target) => target !== null && this.#swap(agent, target),
      onPoint: (agent) => agent !== null && this.#point(agent),
    });
    this.pictures.append(this.picture.element);
    const stage = html("div", { class: "stage" }, this.pictures, this.#legend, this.#status);
    stage.addEventListener("keydown", ({ key }) => key === "Escape" && this.#tap(null));
    const aside = html("div", { class: "aside" }, this.card, rulesOf(data), this.#values);
    root.append(html("div", { class: classes("board", { crowded: !namesAnyone(data.narrow) }) }, stage, aside));
  }

  get held() {
    return this.#history[this.#history.length - 1];
  }

  get swaps() {
    return this.#history.length - 1;
  }

  /** @param {number[]} held */
  score(held = this.held) {
    return scoreOf(this.data.wide, held, this.data.objective);
  }

  /** @param {unknown} held Perhaps from storage. */
  fits(held) {
    const { counts, wide } = this.data;
    const left = [...counts];
    return Array.isArray(held) && held.length === wide.nodes.length && held.every((house) => left[house]-- > 0);
  }

  /** @param {number[]} held */
  breaksRule(held = this.held) {
    return brokenRules(this.data.wide.valuation, held)[0];
  }

  /**
   * @param {number[][]} history The last is shown, and Undo leads back to the first.
   * @param {Setting} setting
   */
  start(history, setting) {
    [this.#history, this.#setting] = [history, setting];
    this.#changed();
  }

  destroy() {
    this.picture.destroy();
  }

  #changed() {
    [this.#chosen, this.#remark] = [null, null];
    this.onChange();
    this.#draw();
  }

  /** @param {number[]} held */
  #make(held) {
    const broken = brokenRules(this.data.wide.valuation, held, this.held);
    if (broken.length) return this.#say(`That would break a rule. ${broken.join(" ")}`);
    this.#history = [...this.#history, held];
    this.#changed();
  }

  /**
   * @param {number} u
   * @param {number} v
   */
  #swap(u, v) {
    const { held, data } = this;
    const { called, houses } = data.wide.valuation;
    if (held[u] === held[v]) this.#say(`${called[u]} and ${called[v]} both have ${houses[held[u]].called}.`);
    else this.#make(held.with(u, held[v]).with(v, held[u]));
  }

  /**
   * @param {string} text
   * @param {(number | null)[]} [agents] They are ringed.
   */
  #say(text, agents) {
    [this.#chosen, this.#remark] = [null, { text, agents }];
    this.#draw();
  }

  /** @param {Thing & { hover?: string } | null} thing */
  #tap(thing) {
    const [first, agent] = [this.#chosen, thing?.agent ?? null];
    if (thing?.tie && thing.hover) return this.#say(thing.hover);
    if (first !== null && agent !== null && agent !== first) return this.#swap(first, agent);
    [this.#chosen, this.#remark] = [first === null && !this.#setting.hidden ? agent : null, null];
    this.#pointed = agent ?? this.#pointed;
    this.#draw();
  }

  /** @param {number} agent */
  #point(agent) {
    this.#pointed = agent;
    this.#drawValues();
  }

  #hint() {
    const { wide, counts, objective, figure, nouns } = this.data;
    const { called, houses } = wide.valuation;
    const [swap, now, broken] = [bestSwap(wide, this.held, counts, objective), this.score(), this.breaksRule()];
    if (broken) return this.#say(`This allocation breaks a rule. ${broken}`);
    if (swap) {
      const { agent, partner, held } = swap;
      const action =
        partner === null
          ? `Moving ${called[agent]} to the spare ${houses[held[agent]].called}`
          : `Swapping the ${nouns.houses} of ${called[agent]} and ${called[partner]}`;
      const lower = wide.valuation.wishes.flat().length ? "take" : "lower";
      return this.#say(`${action} would ${lower} the ${figure} from ${now.text} to ${this.score(held).text}.`, [agent, partner]);
    }
    if (now.amount > this.score(this.best.held).amount)
      return this.#say("No single swap helps, although a better allocation exists. It takes several swaps to get there.");
    this.#say(
      this.best.proven || !now.amount
        ? "No swap helps: this allocation is optimal."
        : "No single swap helps, and no better allocation is known. That does not prove there is none.",
    );
  }

  #draw() {
    const [{ hidden, marked, marking, cut }, chosen] = [this.#setting, this.#chosen];
    const scene = this.picture.show(this.held, hidden, {
      agentButtons: true,
      lit: cut?.(this.held),
      drag: hidden ? undefined : "pull",
      named: /** @type {number[]} */ ([chosen, ...(this.#remark?.agents ?? [])].filter((each) => each !== null)),
      agent: (agent) => ({
        pressed: agent === chosen,
        ring:
          agent === chosen || this.#remark?.agents?.includes(agent) ? "selected" : marked?.includes(agent) ? "marked" : null,
      }),
    });
    const keys = [marking ? { kind: "marked", label: marking } : [], cut ? { kind: "cut", label: "the cut" } : []].flat();
    patchChildren(this.#legend, [!hidden && legendOf(scene, keys)]);
    patchChildren(this.#status, [!hidden && this.#controls(scene)]);
    this.#drawValues();
  }

  #drawValues() {
    const held = this.#setting.hidden === "houses" ? null : this.held;
    patchChildren(this.#values, [valuesOf(this.data.wide, this.data, held, this.#chosen ?? this.#pointed)]);
  }

  /**
   * @param {Scene} scene
   * @returns {Described}
   */
  #controls(scene) {
    const [{ figure, nouns, counts, wide }, chosen] = [this.data, this.#chosen];
    const undo = () => this.swaps && this.start(this.#history.slice(0, -1), this.#setting);
    const advice =
      chosen === null
        ? `Choose two ${nouns.agents} to swap their ${nouns.houses}, or an arrow for its arithmetic.`
        : `${scene.nodes[chosen].hover} Swap with whom?`;
    const spares = chosen === null ? [] : spareHouses(counts, this.held).filter((house) => house !== this.held[chosen]);
    /** @param {number} house */
    const move = (house) => {
      this.#make(this.held.with(Number(chosen), house));
      /** @type {HTMLElement} */ (this.picture.element.querySelector(".node[tabindex='0']"))?.focus();
    };
    return [
      h(
        "p",
        { class: "total", role: "status" },
        `${figure[0].toUpperCase()}${figure.slice(1)} `,
        h("b", {}, this.score().text),
      ),
      h(
        "p",
        { class: this.#remark || chosen !== null ? "advice remark" : "advice" },
        h("span", { role: "status" }, this.#remark?.text ?? advice),
        spares.length > 0 && " Or move to a spare:",
        spares.map((house) => [
          " ",
          h("button", { type: "button", class: "link", onclick: () => move(house) }, wide.valuation.houses[house].name),
        ]),
      ),
      h(
        "div",
        { class: "tools" },
        this.#setting.hints && h("button", { key: "hint", type: "button", onclick: () => this.#hint() }, "Hint"),
        h("button", { key: "undo", type: "button", "aria-disabled": !this.swaps, onclick: undo }, "Undo"),
      ),
    ];
  }
}
