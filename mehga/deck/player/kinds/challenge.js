// Swapping houses towards an optimum that stays hidden until it is reached or asked for.
/** @import { Kind } from "../types.js" */
/** @import { Best, BoardData } from "./board.js" */
import { h, patchChildren, replace } from "../../../browser/dom.js";
import { icon } from "../../../browser/icons.js";
import { Board, BOARD_STYLES } from "./board.js";

/** @type {Kind} */
export default {
  styles: BOARD_STYLES,
  show(root, /** @type {{ board: BoardData, best: Best }} */ { board: data, best }, context) {
    const board = new Board(root, data, best, draw);
    const [first, least] = [data.wide.held, board.score(best.held)];
    const called = best.proven ? "the least possible" : "the best known";
    let [shown, won] = [false, false];

    /** @param {boolean} reveal */
    function restart(reveal) {
      shown = reveal;
      board.start(reveal ? [board.held, best.held] : [first], { hints: true });
      board.card.focus({ preventScroll: true });
    }

    function draw() {
      const [own, wonBefore] = [board.score(), won];
      won = !shown && own.amount <= least.amount;
      if (!shown) context.save({ held: board.held }, won);
      replace(board.picture.caption, shown && own.amount <= least.amount && (best.proven ? "A best allocation" : "The best known"));
      /** @type {(label: string, onclick: () => void, kind?: string) => any} */
      const button = (label, onclick, kind = "link") => h("button", { key: label, type: "button", class: kind, onclick }, label);
      const praise = own.amount < least.amount ? `That beats the best known, ${least.text}.` : `${own.text} is ${called}.`;
      patchChildren(board.card, [
        h(
          "p",
          { class: "question" },
          h("b", {}, "Challenge. "),
          `The ${data.figure} starts at ${board.score(first).text}. How low can you bring it by swapping ${data.nouns.houses}?`,
        ),
        h(
          "p",
          { class: won ? "verdict right" : shown ? "verdict" : "asked", role: "status" },
          won && [h("b", {}, icon("done"), board.swaps ? "You did it." : "Nothing to improve."), ` ${praise}`],
          shown && `${least.text} is ${called}.`,
          !won && !shown && `${called[0].toUpperCase()}${called.slice(1)} stays hidden until you reach it.`,
        ),
        h(
          "div",
          { class: "onward" },
          (won || shown) && !context.isLast && button("Continue", context.next, "primary"),
          (shown || board.swaps > 0) && button("Start again", () => restart(false)),
          !won && !shown && button("Show the answer", () => restart(true)),
        ),
      ]);
      if (won && !wonBefore && board.swaps) board.card.scrollIntoView({ block: "nearest" });
    }

    const kept = context.saved?.held;
    const resumed = board.fits(kept) && !board.breaksRule(kept) && String(kept) !== String(first);
    board.start(resumed ? [first, kept] : [first], { hints: true });
    return { destroy: () => board.destroy() };
  },
};
