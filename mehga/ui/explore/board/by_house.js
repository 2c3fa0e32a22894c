// The picture by house, which the server draws whole (mehga/picture/by_house.py) with all text escaped.
/** @import { Board } from "./types.js" */
import { h } from "../../../browser/dom.js";
import { choose } from "./picture.js";

// Always the same description, so that patching leaves the picture inside it alone.
const FRAME = h("div", { class: "houses-frame" });

/**
 * @param {Board} board
 * @param {(event: KeyboardEvent) => void} onkeydown
 */
export function housesPicture(board, onkeydown) {
  /** @param {{ target: Element }} event */
  const onclick = ({ target }) => {
    const agent = target.closest("[data-agent]")?.getAttribute("data-agent");
    choose(board, agent ? { agent: board.data.names[Number(agent)] } : null, true);
  };
  const role = { role: "group", "aria-label": "Who lives where. Arrow keys select.", tabindex: 0 };
  return h("div", { key: "houses", class: "houses", ...role, onclick, onkeydown }, FRAME);
}

/**
 * Call after patching.
 * @param {Board} board
 */
export function fillHousesPicture(board) {
  const [frame, svg] = [board.find(".houses-frame"), board.data.housesSvg];
  if (frame && svg && frame.shown !== svg) frame.innerHTML = frame.shown = svg;
}
