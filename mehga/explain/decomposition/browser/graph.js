// The pane with the social graph: the graph view, painted by role.
/** @import { Camera } from "../../../browser/camera.js" */
/** @import { Marks, Scene } from "../../../browser/graph/types.js" */
import { ZOOM_STEP } from "../../../browser/camera.js";
import { html } from "../../../browser/dom.js";
import { GraphView } from "../../../browser/graph/view.js";

/**
 * @typedef {object} Painting
 * @property {(agent: number) => { role?: string, tag?: string, picked?: boolean, fault?: boolean }} agent
 * @property {Marks["tie"]} tie
 * @property {Marks["added"]} [fills]
 * @property {boolean} [tiesSelectable]
 */

export class GraphPane {
  /** @type {Scene | undefined} */
  #scene;

  /**
   * @param {Element} pane
   * @param {{ onAgent: (agent: number) => void, onTie: (u: number, v: number) => void,
   *   onPoint: (agent: number | null) => void }} events
   */
  constructor(pane, { onAgent, onTie, onPoint }) {
    this.view = new GraphView({
      onPoint,
      onTap(thing) {
        if (thing?.tie) onTie(thing.tie[0], thing.tie[1]);
        else if (thing?.agent !== undefined) onAgent(thing.agent);
      },
    });
    this.about = /** @type {Element} */ (pane.querySelector(".about"));
    pane.append(this.view.element);
    addZoomButtons(pane, "graph", this.view.camera);
  }

  /** @param {{ scene: Scene, title: string }} data */
  load({ scene, title }) {
    this.#scene = scene;
    this.about.textContent = scene.note || title;
  }

  /** @param {Painting} painting */
  paint({ agent, tie, fills, tiesSelectable }) {
    if (!this.#scene) return;
    this.view.show(this.#scene, {
      agent(at) {
        const { role, tag, picked, fault } = agent(at);
        const ring = role === "bag" ? role : null;
        return { role: fault ? `${role ?? ""} fault` : role, tag, pressed: picked, ring };
      },
      tie,
      added: fills,
      agentButtons: true,
      tieButtons: tiesSelectable,
    });
  }
}

/**
 * @param {Element} pane
 * @param {string} what
 * @param {Camera} camera
 */
export function addZoomButtons(pane, what, camera) {
  /** @type {(text: string, label: string, factor: number) => Element} */
  const button = (text, label, factor) =>
    html(
      "button",
      { type: "button", "aria-label": label, title: label, onclick: () => camera.zoomBy(factor) },
      text,
    );
  pane
    .querySelector(".zoom")
    ?.replaceChildren(
      button("−", `Zoom out of the ${what}`, 1 / ZOOM_STEP),
      button("+", `Zoom in on the ${what}`, ZOOM_STEP),
      button("Fit", `Fit the whole ${what}`, 0),
    );
}
