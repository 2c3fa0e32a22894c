// The graph panel: the graph view with a partial allocation, what is in play, and a key to both.
/** @import { Caption, House, Scene } from "../../browser/graph/types.js" */
import { boxAround, clamp } from "../../browser/camera.js";
import { h, html, patchChildren, replace } from "../../browser/dom.js";
import { withHouses } from "../../browser/graph/allocation.js";
import { sampleOf } from "../../browser/graph/legend.js";
import { GraphView } from "../../browser/graph/view.js";
import { rich } from "./display.js";

/** @typedef {{ agent: number, friend: number, amount: string, sentence: string, share: number }} Envy */
/** @typedef {{ holds: Map<number, House>, arrows: Envy[], thinned: boolean }} Allocation */
/** @typedef {{ label: string, agents: number[] }} Side */
/**
 * @typedef {{ within: number[] | null, ring: Side | null, sides: Side[], ties: number[][],
 *   ties_label?: string }} Spotlight
 */

const MOST_DESCRIBED = 12;
const MOST_NAMED_ARROWS = 3;
const MOST_TAGGED = 40;
// Captions, and names in a crowd, are left out if they would have to grow by more than this.
const MOST_ENLARGED = 1.6;
// In screen pixels. A small group's type grows to this in a narrow panel.
const LEAST_TYPE = 10;

export class GraphPanel {
  view = new GraphView({ largest: 2.4, onCamera: () => this.#shown && this.#blank !== this.#drawn && this.#draw() });
  #legend = html("p", { class: "legend" });
  #key = html("p", { class: "key" });
  element = html(
    "section",
    { class: "panel graph", "aria-label": "The graph" },
    this.#legend,
    html("div", { class: "canvas" }, this.view.element),
    this.#key,
  );
  /** @type {{ allocation: Allocation, spotlight: Spotlight, leastType: number } | undefined} */
  #shown;
  #names;
  #unnamed;
  /** @type {Scene | undefined} */
  #drawn;
  /** @type {{ key: string, scene: Scene } | undefined} */
  #sized;

  /** @param {{ scene: string, names: { text: string }[], unnamed: number[] }} stage */
  constructor({ scene, names, unnamed }) {
    /** @type {Scene} */
    this.scene = JSON.parse(scene);
    this.ties = this.scene.ties.map(({ u, v }) => [u, v]);
    this.#names = names.map(({ text }) => text);
    this.#unnamed = new Set(unnamed);
  }

  /**
   * @param {Allocation} allocation
   * @param {Spotlight} spotlight
   * @param {number} leastType No text is smaller than this many screen pixels.
   */
  show(allocation, spotlight, leastType) {
    this.#shown = undefined;
    this.#explain(allocation, spotlight);
    if (leastType) this.view.camera.measure();
    this.#shown = { allocation, spotlight, leastType };
    this.#draw();
  }

  #draw() {
    if (!this.#shown) return;
    const [{ allocation, spotlight }, names] = [this.#shown, this.#names];
    const { holds, arrows } = allocation;
    const blank = (this.#drawn = this.#blank);
    // Where captions have no room, a legend keeps colour from being the only sign of a house.
    this.#legend.hidden = blank.nodes.every((node) => node.caption?.lines.some(([, bold]) => !bold));
    const holding = (/** @type {number} */ agent) => {
      const house = holds.get(agent);
      return { house, hover: house ? `${names[agent]} has ${house.name}.` : names[agent] };
    };
    const envies = arrows.map(({ agent, friend, amount, share, sentence }) => {
      return { u: agent, v: friend, amount, share, hover: sentence };
    });
    const [within, ring] = [spotlight.within && new Set(spotlight.within), new Set(spotlight.ring?.agents)];
    const sides = new Map(
      spotlight.sides.flatMap(({ agents }, at) => agents.map((agent) => [agent, at + 1])),
    );
    const envious = envies.length > MOST_NAMED_ARROWS ? [] : envies.flatMap(({ u, v }) => [u, v]);
    const lostName = (/** @type {number} */ agent) =>
      !blank.nodes[agent].caption && this.scene.nodes[agent].caption?.lines.some(([, bold]) => bold);
    const inPlay = [...ring, ...spotlight.ties.flat(), ...envious];
    const told = [[...holds.keys()].map((agent) => holding(agent).hover), envies.map(({ hover }) => hover)];
    const summary = `${holds.size} of ${names.length} agents have a house.`;
    this.view.show(withHouses(blank, holding, envies), {
      label: [summary, ...told.flatMap((each) => each.slice(0, MOST_DESCRIBED))].join(" "),
      agent(agent) {
        const faded = within && !within.has(agent);
        const side = !faded && sides.has(agent) ? `side-${sides.get(agent)}` : null;
        const tag = side && names.length <= MOST_TAGGED ? String(sides.get(agent)) : null;
        return { role: faded ? "faded" : side, wash: side, tag, ring: ring.has(agent) ? "in-play" : null };
      },
      tie: (u, v) => (within && !(within.has(u) && within.has(v)) ? "faded" : null),
      lit: spotlight.ties,
      named: inPlay.filter((agent) => this.#unnamed.has(agent) || lostName(agent)),
    });
  }

  // The same object for as long as the panel keeps its size, so that the view redraws only what changes.
  get #blank() {
    const [{ scene }, { camera }] = [this, this.view];
    const small = scene.amount_size * camera.filling(scene.box.slice(2)) < LEAST_TYPE;
    const least = this.#shown?.leastType || (small && scene.nodes.length <= MOST_DESCRIBED ? LEAST_TYPE : 0);
    if (!least || !camera.width) return scene;
    const key = `${least} ${camera.width} ${camera.height}`;
    if (this.#sized?.key !== key) this.#sized = { key, scene: this.#enlarged(least) };
    return this.#sized.scene;
  }

  /**
   * Larger type needs a larger box, which is shown smaller. A few rounds settle it.
   * @param {number} leastType
   */
  #enlarged(leastType) {
    let [scene, zoom] = [withLeastSize(this.scene, 0), this.view.camera.limits[1]];
    for (let round = 0; round < 6; round++) {
      zoom = Math.min(this.view.camera.filling(scene.box.slice(2)), zoom);
      scene = withLeastSize(this.scene, (1.03 * leastType) / zoom);
    }
    return scene;
  }

  /**
   * @param {Allocation} allocation
   * @param {Spotlight} spotlight
   */
  #explain({ holds, arrows, thinned }, { within, ring, sides, ties, ties_label = "" }) {
    /** @type {(kind: string, label: string, sign?: string | number) => ReturnType<typeof h>} */
    const item = (kind, label, sign) =>
      h("span", {}, h("i", { class: kind, "aria-hidden": "true" }, sign), label);
    const rules = this.scene.keys.filter(({ kind }) => kind === "pinned" || kind === "forbidden");
    patchChildren(this.#key, [
      ring && item("ring", ring.label),
      sides.map((side, at) => item(`side-${at + 1}`, side.label, at + 1)),
      ties.length > 0 && item("lit", ties_label),
      arrows.length > 0 && item("envy", thinned ? "envies (largest only)" : "envies", "→"),
      within && within.length < this.#names.length && item("faded", "not in this table"),
      rules.map(({ kind, label }) => h("span", {}, sampleOf(kind, this.scene), label)),
    ]);
    const houses = [...new Set(holds.values())].slice(0, MOST_DESCRIBED);
    replace(this.#legend, rich(houses.sort((a, b) => a.name.localeCompare(b.name))));
  }
}

/** @type {(scene: Scene, least: number) => Scene} */
const withLeastSize = (scene, least) => {
  const few = scene.nodes.length <= MOST_DESCRIBED;
  const captioned = scene.nodes.every(({ caption }) => !caption || least <= MOST_ENLARGED * caption.size);
  const nodes = scene.nodes.map((node) => {
    const growth = Math.max(least / node.text_size, 1);
    const text = few || growth <= MOST_ENLARGED ? node.text : undefined;
    const radius = node.radius * (text ? Math.min(growth, MOST_ENLARGED) : 1);
    const caption = captioned && node.caption ? larger(node.caption, least, radius - node.radius) : undefined;
    return { ...node, radius, text, text_size: growth * node.text_size, caption };
  });
  const corners = nodes.flatMap(({ x, y, radius, caption }) => {
    const { dx = 0, dy = 0, half = [0, 0] } = caption ?? {};
    return [1, -1].flatMap((side) => [
      { x: x + side * (radius + least), y: y + side * (radius + least) },
      { x: x + dx + side * half[0], y: y + dy + side * half[1] },
    ]);
  });
  return { ...scene, nodes, box: boxAround(corners), amount_size: Math.max(scene.amount_size, least / 0.9) };
};

/**
 * It grows away from its agent, whose circle has grown by `wider`.
 * @type {(caption: Caption, least: number, wider: number) => Caption}
 */
const larger = ({ lines, size, dx, dy, half }, least, wider) => {
  const growth = Math.max(least / size, 1);
  const [across, down] = [dx, dy].map(
    (by, axis) => by * (1 + wider / Math.hypot(dx, dy)) + clamp(by, -half[axis], half[axis]) * (growth - 1),
  );
  return {
    lines: lines.map(([text, bold, drop]) => [text, bold, drop * growth]),
    size: size * growth,
    dx: across,
    dy: down,
    half: [half[0] * growth, half[1] * growth],
  };
};
