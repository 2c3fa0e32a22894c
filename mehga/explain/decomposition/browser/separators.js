// The Separators view: the graph is split, each side is split again, and each split leaves a bag.
import { widthOf } from "./bags.js";
import { captionOf } from "./caption.js";
import { bagFace } from "./tree.js";
import { counted, people } from "./words.js";

/**
 * What ../separators.py writes.
 * @typedef {{ headline: string, text: string }} Words
 * @typedef {Words & { part: number[], separator: number[], sides: number[][], border: number[] }} Split
 * @typedef {{ bags: number[][], parents: (number | null)[], splits: Split[], ending: Words }} Recursion
 */

export class SeparatorsView {
  static title = "Separators";
  static hint = "Split the graph, and then each side.";

  /**
   * @param {{ separators: Recursion, whyNotByHand: string, names: string[], graphKey: string }} data
   * @param {{ step?: number }} memory The step after the last split shows the whole decomposition.
   * @param {{ send: (request: unknown) => void }} services
   */
  constructor(data, memory, { send }) {
    this.data = data;
    this.memory = memory;
    this.send = send;
    this.whyNot = data.separators ? null : data.whyNotByHand;
  }

  get step() {
    return this.memory.step ?? 0;
  }

  get finished() {
    return this.step === this.data.separators.splits.length;
  }

  get built() {
    if (this.whyNot || !this.finished) return null;
    const { bags, parents } = this.data.separators;
    return { bags, parents };
  }

  /** @param {number} step */
  onNode(step) {
    this.memory.step = step;
  }

  /** @param {number} agent */
  onAgent(agent) {
    this.onNode(this.data.separators.splits.findIndex(({ separator }) => separator.includes(agent)));
  }

  tools() {
    const { step, finished } = this;
    return [
      { label: "Back", key: "ArrowLeft", off: !step, act: () => this.onNode(step - 1) },
      { label: "Next", key: "ArrowRight", off: finished, act: () => this.onNode(step + 1) },
      { label: "To the end", off: finished, act: () => this.onNode(this.data.separators.splits.length) },
      { label: "Use this decomposition", primary: true, sends: true, off: !finished, act: () => this.send(this.built) },
    ];
  }

  frame() {
    const { step, finished } = this;
    const { separators, names, graphKey } = this.data;
    const [bags, parents] = [separators.bags.slice(0, step + 1), separators.parents.slice(0, step + 1)];
    const sides = finished ? [] : separators.splits[step].sides.filter((side) => side.length);
    const { headline, text } = separators.splits[step] ?? separators.ending;
    const keys = sides.map((side, at) => ({ role: `side-${at}`, tag: "AB"[at], text: people(names, side, 4) }));
    // The finished decomposition is shown beside its widest bag.
    const picked = finished ? bags.findIndex((bag) => bag.length > widthOf(bags)) : step;
    /** @param {number} agent */
    const markOf = (agent) => {
      const { separator, border } = separators.splits[picked];
      if (separator.includes(agent)) return { role: "bag" };
      if (border.includes(agent)) return { role: finished ? "bag" : "lit" };
      return keys[sides.findIndex((side) => side.includes(agent))] ?? { role: finished ? undefined : "faded" };
    };
    return {
      caption: captionOf(headline, text, /** @type {never[]} */ (keys)),
      drawing: {
        family: `separators ${graphKey}`,
        tree: { bags, parents },
        face: (/** @type {number} */ node) => bagFace(names, bags[node], node + 1),
      },
      labels: {
        title: finished ? "Tree of bags" : "Bags so far",
        about: `${bags.length} of ${counted(separators.bags.length, "bag")}; the largest holds ${widthOf(bags) + 1}`,
      },
      graph: {
        agent: markOf,
        /** @type {(u: number, v: number) => string | undefined} */
        tie(u, v) {
          const roles = [markOf(u).role, markOf(v).role];
          return roles.includes("faded") ? "faded" : roles.find((role) => role?.startsWith("side"));
        },
      },
      bags: { picked, node: (/** @type {number} */ node) => (node === picked ? "bag" : null) },
    };
  }
}
