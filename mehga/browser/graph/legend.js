// The legend of a scene, for `patchChildren`.
/** @import { Described } from "../dom.js" */
/** @import { Scene } from "./types.js" */
import { h } from "../dom.js";
import { drawBadge } from "./drawing.js";

/**
 * @param {Scene} scene
 * @param {Scene["keys"]} more The page's own marks. It styles their samples, as `.sample.KIND`.
 */
export function legendOf(scene, more = []) {
  /** @type {(label: string, sample: Described, title?: string) => Described} */
  const key = (label, sample, title) => h("li", { title }, sample, label);
  const envy = [
    { kind: "envy", label: "envies, by this much" },
    { kind: "calm", label: "no envy" },
  ];
  const keys = [...(scene.legend.length ? envy : [{ kind: "calm", label: "tie" }]), ...scene.keys, ...more];
  return h(
    "ul",
    { class: "graph-legend", "aria-label": "Legend", tabindex: 0 },
    keys.map(({ kind, label }) => key(label, sampleOf(kind, scene))),
    scene.legend.map(({ label, colour, hover }) =>
      key(
        label,
        colour !== "none" && h("i", { class: "sample colour", style: `background: ${colour}` }),
        hover,
      ),
    ),
  );
}

/**
 * @param {string} kind
 * @param {Scene} scene
 */
export function sampleOf(kind, scene) {
  const badge = scene.nodes.find((node) => node.badge?.kind === kind)?.badge;
  if (!badge) return kind !== "text" && h("i", { class: `sample ${kind}` });
  const reach = badge.radius * 1.1;
  const viewBox = [badge.dx - reach, badge.dy - reach, 2 * reach, 2 * reach].join(" ");
  return h("svg", { width: 16, height: 16, viewBox, "aria-hidden": true }, drawBadge(badge));
}
