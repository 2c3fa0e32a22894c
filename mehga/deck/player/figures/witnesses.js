// An instance's badges. Choosing one marks the agents who show that it holds.
/** @import { Scene } from "../../../browser/graph/types.js" */
/** @import { Badge } from "../../../browser/graph/witness.js" */
/** @import { Kind } from "../types.js" */
import { h, html, patchChildren } from "../../../browser/dom.js";
import { legendOf } from "../../../browser/graph/legend.js";
import { GraphView } from "../../../browser/graph/view.js";
import witnessStyle from "../../../browser/graph/witness.css";
import { witnessKeys, witnessMarks } from "../../../browser/graph/witness.js";
import { BOARD_STYLES } from "../kinds/board.js";

const NARROW = 700;
const addressOf = (/** @type {Badge} */ { label }) => label.match(/[a-z]+/g)?.slice(0, 2).join("-") ?? "";

/** @type {Kind} */
export default {
  styles: [...BOARD_STYLES, witnessStyle],
  show(root, /** @type {{ scenes: Scene[], badges: Badge[], first: number }} */ { scenes, badges, first }, context) {
    const [view, scene] = [new GraphView({ largest: 2.2 }), scenes[Number(root.host.clientWidth <= NARROW)]];
    const [legend, card] = [html("div", { class: "key" }), html("section", { class: "card" })];
    const drawing = html("div", { class: "drawing", style: `--tallness: ${scene.box[3] / scene.box[2]}` }, view.element);
    const stage = html("div", { class: "stage" }, drawing, legend);
    root.append(html("div", { class: "board" }, stage, html("div", { class: "aside" }, card)));

    /** @param {string} place */
    function goTo(place) {
      const chosen = badges.find((badge) => addressOf(badge) === place) ?? badges[first];
      /** @param {Badge} badge */
      const button = (badge) =>
        h("button", { type: "button", "aria-pressed": badge === chosen, onclick: () => goTo(addressOf(badge)) }, badge.label);
      const { groups, result } = chosen;
      view.show(scene, { role: "witnessed", agent: witnessMarks(groups) });
      patchChildren(legend, [legendOf(scene, witnessKeys(groups))]);
      patchChildren(card, [
        h("p", { class: "choices", role: "group", "aria-label": "Badges" }, badges.map(button)),
        h("div", { role: "status" }, h("p", {}, chosen.meaning), h("p", {}, result)),
      ]);
      context.setPlace(chosen === badges[first] ? "" : addressOf(chosen));
    }

    goTo(context.place);
    context.save(null, true);
    return { goTo };
  },
};
