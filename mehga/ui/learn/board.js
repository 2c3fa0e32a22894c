// A lesson's picture. It follows swaps by itself, and tells the server only for the sake of the values table.
/** @import { Scene } from "../../browser/graph/types.js" */
/** @import { Mount } from "../../browser/types.js" */
import { patchChildren } from "../../browser/dom.js";
import { reallocated, swapped } from "../../browser/graph/allocation.js";
import { legendOf } from "../../browser/graph/legend.js";
import { GraphView } from "../../browser/graph/view.js";

/** @typedef {{ wide: Scene, narrow: Scene, bags: string, swaps: number[][], marked: number[], marking: string }} Data */

const NARROW = 480;

class Board {
  /** @type {number | null} */
  chosen = null;
  view = new GraphView({
    onTap: (thing) => this.choose(thing?.agent ?? null),
    onDrop: (agent, target) => target !== null && this.send([...this.swaps, [agent, target]]),
  });

  /** @param {Mount<Data>} mount */
  constructor(mount) {
    this.mount = mount;
    this.swaps = mount.data.swaps;
    const drawing = this.part("drawing");
    drawing.append(this.view.element);
    drawing.addEventListener("keydown", ({ key }) => key === "Escape" && this.choose(null));
    this.part("reset").addEventListener("click", () => {
      this.send([]);
      /** @type {SVGElement} */ (drawing.querySelector("[tabindex='0']")).focus();
    });
    new ResizeObserver(() => this.draw()).observe(drawing);
  }

  /** @param {string} name */
  part(name) {
    return /** @type {HTMLElement} */ (this.mount.parentElement.querySelector(`.${name}`));
  }

  /** @param {number | null} agent */
  choose(agent) {
    const first = this.chosen;
    this.chosen = first === null && this.mount.data.wide.held ? agent : null;
    if (first !== null && agent !== null && agent !== first) this.send([...this.swaps, [first, agent]]);
    else this.draw();
  }

  /** @param {number[][]} swaps */
  send(swaps) {
    [this.swaps, this.chosen] = [swaps, null];
    this.mount.setStateValue("swaps", swaps);
    this.draw();
  }

  draw() {
    const [{ data }, chosen] = [this.mount, this.chosen];
    const first = this.part("drawing").clientWidth < NARROW ? data.narrow : data.wide;
    const playable = Boolean(first.held);
    let scene = first.held ? reallocated(first, first.held) : first;
    // No lesson has house rules, so no swap is refused.
    for (const [u, v] of this.swaps) scene = /** @type {Scene} */ (swapped(scene, u, v));
    this.view.show(scene, {
      agentButtons: playable,
      drag: playable ? "pull" : undefined,
      agent: (agent) => ({
        pressed: agent === chosen,
        ring: agent === chosen ? "selected" : data.marked.includes(agent) ? "marked" : null,
      }),
    });
    patchChildren(this.part("key"), [playable && legendOf(scene)]);
    const advice =
      chosen === null
        ? "Choose two agents to swap their houses."
        : `Swap ${scene.nodes[chosen].name} with whom?`;
    const texts = {
      total: playable && `Total envy ${scene.envy}`,
      advice: playable && advice,
      marking: data.marking,
    };
    for (const [name, text] of Object.entries(texts)) patchChildren(this.part(name), [text]);
    // mehga.practice.html has escaped all text.
    this.part("bags").innerHTML = data.bags;
    this.part("reset").hidden = String(scene.held) === String(first.held);
  }
}

/** @type {WeakMap<ShadowRoot, Board>} */
const boards = new WeakMap();

/** @param {Mount<Data>} mount */
export default function (mount) {
  const board = boards.get(mount.parentElement) ?? new Board(mount);
  boards.set(mount.parentElement, board);
  Object.assign(board, { mount }).draw();
}
