// Theorem 4.1: a graph becomes an instance with two types, and its cut follows the swaps.
/** @import { Kind } from "../types.js" */
/** @import { Best, BoardData } from "../kinds/board.js" */
import { h, patchChildren } from "../../../browser/dom.js";
import { Board, BOARD_STYLES } from "../kinds/board.js";

/** @type {Kind} */
export default {
  styles: BOARD_STYLES,
  show(root, /** @type {{ board: BoardData, best: Best }} */ { board: data, best }, context) {
    const board = new Board(root, data, best, draw);
    const [{ ties, held: first }, [good, plain]] = [data.wide, data.counts];
    const cutOf = (/** @type {number[]} */ held) => ties.filter(({ u, v }) => held[u] !== held[v]).map(({ u, v }) => [u, v]);
    let built = false;

    /** @param {number[][] | null} history Without one, there are no houses yet. */
    function start(history) {
      built = history !== null;
      board.start(history ?? [first], built ? { hints: true, cut: cutOf } : { hidden: "houses" });
      return true;
    }

    /** @type {(label: string, history: () => number[][], kind?: string) => any} */
    const button = (label, history, kind = "link") => {
      const onclick = () => start(history()) && board.card.focus({ preventScroll: true });
      return h("button", { key: label, type: "button", class: kind, onclick }, label);
    };

    function draw() {
      const [cut, least] = [cutOf(board.held).length, cutOf(best.held).length];
      const smallest = best.proven ? "a minimum bisection, and so a best allocation" : "the smallest cut known";
      if (built && cut <= least) context.save(null, true);
      const task = [
        h("p", {}, h("b", {}, "Minimum Bisection. "), `Split these ${good + plain} into ${good} and ${plain}, cutting as few of the ${ties.length} ties as you can.`),
        h("p", {}, `To ask that as a question about houses, take ${good} worth 1 to everyone, and ${plain} worth 0.`),
        h("div", { class: "onward" }, button("Hand out the houses", () => [first], "primary")),
      ];
      const progress = [
        h("p", { role: "status" }, h("b", {}, `Ties cut: ${cut}. Total envy: ${board.score().text}.`)),
        h("p", {}, "A tie inside a half has no envy. A cut tie has exactly 1, felt by the one in the house worth 0."),
        h("p", { class: cut <= least ? "verdict" : "asked" }, cut <= least ? `This is ${smallest}.` : "Swap two across the cut, and the two figures move together."),
        h("div", { class: "onward" }, cut > least ? button("Show a smallest cut", () => [board.held, best.held]) : button("Start again", () => [first])),
      ];
      patchChildren(board.card, built ? progress : task);
    }

    start(null);
    return { advance: () => !built && start([first]), retreat: () => built && start(null), destroy: () => board.destroy() };
  },
};
