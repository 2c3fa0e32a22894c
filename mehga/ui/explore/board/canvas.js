// The left half of the board: tools, the picture, and its legend.
/** @import { Board, Nouns } from "./types.js" */
import { ZOOM_STEP } from "../../../browser/camera.js";
import { classes, h } from "../../../browser/dom.js";
import { legendOf } from "../../../browser/graph/legend.js";
import { witnessKeys } from "../../../browser/graph/witness.js";
import { housesPicture, moveBar } from "./by_house.js";
import { field } from "./fields.js";
import { button, iconButton } from "./icons.js";
import { sliderOf } from "./paying.js";

const TOOLS = { move: "Move", draw: "Draw", erase: "Erase" };
// Always the same description, so that patching leaves the graph view inside it alone.
const FRAME = h("div", { class: "graph-frame" });

/** @type {(nouns: Nouns) => Record<string, string>} */
const adviceFor = ({ agent, houses }) => ({
  move: `Drag any ${agent} to move them, or onto another to tie them. Double-click to add or rename.`,
  draw: `Click an empty spot for a new ${agent}. Drag from one to another to tie them.`,
  erase: `Click any ${agent} or tie to remove it.`,
  swap: `Drag one ${agent} onto another to swap their ${houses}. On a touch screen, tap one and then the other.`,
});

/** @param {Board} board */
export function canvasView(board) {
  const { data, renaming, badge } = board;
  const moves = data.moved.length ? [{ kind: "moved", label: "moves" }] : [];
  return h(
    "section",
    { class: "canvas", "aria-label": "Graph" },
    toolbar(board),
    h(
      "div",
      { class: classes("stage", { covered: data.housesSvg }) },
      FRAME,
      data.housesSvg && housesPicture(board),
      renaming && board.model.agent(renaming) && renameBox(board, renaming),
    ),
    !data.housesSvg &&
      (badge?.groups.length
        ? legendOf({ ...data.scene, legend: [] }, witnessKeys(badge.groups))
        : legendOf(data.scene, moves)),
    h("p", { key: "badge", class: "about-badge", role: "status" }, badge && `${badge.meaning} ${badge.result}`),
    sliderOf(board)?.control(),
    !data.housesSvg && !sliderOf(board) && h("p", { key: "advice", class: "advice", title: advice(board) }, advice(board)),
    data.movable && moveBar(board),
    !board.picked && h("p", { key: "keys", class: "keys", "aria-hidden": "true" }, board.keys),
  );
}

/** @param {Board} board */
function advice({ picked, tool, data: { nouns, scene } }) {
  if (picked)
    return `${picked} is picked up. Select another ${nouns.agent} with the arrow keys, then press Space.`;
  return scene.note ? `${scene.note} Zoom in, or point at anything, to see more.` : adviceFor(nouns)[tool];
}

/** @param {Board} board */
function toolbar(board) {
  const { data } = board;
  const drawn = !data.housesSvg;
  const [other, otherLabel] = drawn ? ["houses", `By ${data.nouns.house}`] : ["graph", "Graph"];
  const turnOver = () => board.send("picture", { picture: other });
  const tool = (/** @type {string[]} */ [name, label]) =>
    button(name, label, () => board.chooseTool(name), {
      "aria-pressed": String(board.tool === name),
      title: adviceFor(data.nouns)[name],
    });
  const history = (/** @type {"undo" | "redo"} */ kind, /** @type {string} */ label) =>
    iconButton(kind, label, () => board.send(kind), {
      key: kind,
      title: data[kind] ? `${label}: ${data[kind]}` : label,
      "aria-disabled": String(!data[kind] && !board.busy),
    });
  return h(
    "div",
    { class: "toolbar" },
    !data.trying && [
      drawn &&
        h("div", { class: "tools", role: "group", "aria-label": "Tool" }, Object.entries(TOOLS).map(tool)),
      button("add", `Add ${data.nouns.agent}`, () => board.addAgent(), { key: "add", class: "quiet" }),
    ],
    h(
      "div",
      { key: "view", class: "end" },
      data.offersHouses && button(other, otherLabel, turnOver, { key: "picture", class: "quiet" }),
      data.offersHouses &&
        !data.trying &&
        iconButton("find", "Find someone", () => board.send("ask", { question: "where" })),
      history("undo", "Undo"),
      history("redo", "Redo"),
      drawn && [
        iconButton("less", "Zoom out", () => board.camera.zoomBy(1 / ZOOM_STEP)),
        iconButton("add", "Zoom in", () => board.camera.zoomBy(ZOOM_STEP)),
        iconButton("fit", "Fit to view", () => board.camera.fit()),
        !data.trying && iconButton("tidy", "Tidy the drawing", () => board.send("tidy")),
      ],
    ),
  );
}

/**
 * @param {Board} board
 * @param {string} name
 */
function renameBox(board, name) {
  const { x = 0, y = 0 } = board.model.agent(name) ?? {};
  const [left, top] = board.camera.toScreen([x, y]);
  const finish = () => {
    board.renaming = null;
    board.renderSoon();
  };
  /** @type {object} */
  const box = {
    class: "rename",
    style: `left: clamp(70px, ${left}px, 100% - 70px); top: ${top}px`,
    done: finish,
    leave: () => board.view.surface.focus({ preventScroll: true }),
  };
  return field(`New name for ${name}`, name, (/** @type {string} */ to) => board.renameAgent(name, to), box);
}
