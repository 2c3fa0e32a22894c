// An instance with an allocation, and perhaps a question to answer before the reveal.
/** @import { Context, Kind } from "../types.js" */
/** @import { Best, BoardData } from "./board.js" */
/** @import { Hidden } from "./picture.js" */
import { h, html, patchChildren, replace } from "../../../browser/dom.js";
import { icon } from "../../../browser/icons.js";
import { Board, BOARD_STYLES } from "./board.js";
import { Picture } from "./picture.js";
import { scoreOf } from "./scoring.js";

/**
 * What ../../kinds/instance.py writes. `bags` is a drawing in which Python has escaped all text.
 * @typedef {{ text: string, choices: string[], answer: string, feedback: string, hides: Hidden, hidesNote: boolean, end: number[],
 *   marked: number[], marking: string, working: string[], bags: string | null, original: BoardData | null }} Question
 */
/** @typedef {{ board: BoardData, best: Best, question?: Question }} Payload */

const WITHOUT_CAPTIONS = 0.9;

/** @type {Kind} */
export default {
  styles: BOARD_STYLES,
  show(root, /** @type {Payload} */ payload, context) {
    if (payload.question) return new Prediction(root, payload, payload.question, context);
    const board = new Board(root, payload.board, payload.best, () => replace(board.picture.caption, standing(board)));
    board.start([board.held], { hints: true });
    context.save(null, true);
    return { destroy: () => board.destroy() };
  },
};

/**
 * What is true of the allocation on the board, whatever has been swapped.
 * @param {Board} board
 */
function standing(board) {
  const [own, least] = [board.score().amount, board.score(board.best.held)];
  if (board.breaksRule()) return "This allocation breaks a rule";
  if (own <= least.amount) return board.best.proven || !own ? "A best allocation, proven optimal" : "Best found, not proven";
  return `${board.swaps ? "After your swaps" : "Not the best"}: it can be as low as ${least.text}`;
}

class Prediction {
  /** @type {string | null} The reader's choice. It is empty if they asked for the answer. */
  #said = null;
  /** @type {Picture | null} */
  #beside = null;
  #bags = html("div", { class: "bags" });

  /**
   * @param {ShadowRoot} root
   * @param {Payload} payload
   * @param {Question} question
   * @param {Context} context
   */
  constructor(root, { board, best }, question, context) {
    this.question = question;
    this.context = context;
    this.board = new Board(root, board, best, () => this.#drawCaption());
    this.#bags.innerHTML = question.bags ?? "";
    const said = context.saved?.said;
    this.#set(question.choices.includes(said) ? said : null);
  }

  advance() {
    return this.#said === null && this.#answer("");
  }

  retreat() {
    return this.#said === "" && this.#answer(null);
  }

  destroy() {
    this.board.destroy();
    this.#beside?.destroy();
  }

  /** @param {string | null} said */
  #answer(said) {
    const { card } = this.board;
    this.context.save({ said }, Boolean(said));
    this.#set(said);
    card.focus({ preventScroll: true });
    card.scrollIntoView({ block: "nearest" });
    return true;
  }

  /** @param {string | null} said */
  #set(said) {
    const [{ board, question }, answered] = [this, said !== null];
    const { hides, end, marked, marking } = question;
    this.#said = said;
    this.context.hideNote(question.hidesNote && !answered);
    this.#drawBeside(answered);
    patchChildren(board.card, said === null ? this.#asking() : this.#verdict(said));
    if (answered) board.start([end], { marked, marking, hints: true });
    else board.start([board.data.wide.held], { hidden: hides });
  }

  /**
   * What the question speaks of stays in view.
   * @param {boolean} answered
   */
  #drawBeside(answered) {
    const { board, question } = this;
    const left = answered && !question.hides && board.score(board.data.wide.held).amount !== board.score(question.end).amount;
    // Two pictures are too small to read unless the names fit their discs.
    const room = board.data.narrow.nodes.every(({ name, text }) => text === name);
    const data = question.original ?? (left && room ? board.data : null);
    this.#beside?.destroy();
    this.#beside?.element.remove();
    this.#beside = data && new Picture(data);
    if (answered && question.bags) board.pictures.append(this.#bags);
    else this.#bags.remove();
    // Two pictures that are flatter than their room are larger one above the other than side by side.
    const { clientWidth: width, clientHeight: height } = board.pictures;
    const isFlat = (/** @type {BoardData} */ { wide: { box } }) => box[3] * width < box[2] * height * WITHOUT_CAPTIONS;
    board.pictures.classList.toggle("stacked", Boolean(data && isFlat(data) && isFlat(board.data)));
    if (!data || !this.#beside) return;
    const envy = scoreOf(data.wide, data.wide.held, data.objective).text;
    replace(this.#beside.caption, `${question.original ? "Original ties: least" : "Where you started:"} envy ${envy}`);
    board.pictures.prepend(this.#beside.element);
    this.#beside.show(data.wide.held);
  }

  #drawCaption() {
    const said = this.#said === null ? "" : standing(this.board);
    replace(this.board.picture.caption, this.question.original && !said ? "New ties" : said);
  }

  #asking() {
    const { text, choices } = this.question;
    /** @param {string} choice */
    const button = (choice) => h("button", { type: "button", onclick: () => this.#answer(choice) }, choice);
    return [
      h("p", { key: "question", id: "question", class: "question" }, h("b", {}, "Predict. "), text),
      h("div", { key: "choices", class: "choices", role: "group", "aria-labelledby": "question" }, choices.map(button)),
    ];
  }

  /** @param {string} said */
  #verdict(said) {
    const { text, answer, feedback, working } = this.question;
    const [right, lower] = [said === answer, answer.toLowerCase()];
    const verdict = right ? `Right: ${lower}.` : said ? `You said ${said.toLowerCase()}; the answer is ${lower}.` : `The answer is ${lower}.`;
    return [
      h("p", { key: "asked", class: "asked" }, text),
      h(
        "p",
        { key: "verdict", class: `verdict ${right ? "right" : said && "wrong"}`, role: "status" },
        h("b", {}, right && icon("done"), verdict),
        ` ${feedback}`,
      ),
      working.length > 0 && h("details", { key: "working" }, h("summary", {}, "The arithmetic"), working.map((line) => h("div", {}, line))),
      h(
        "div",
        { key: "onward", class: "onward" },
        !this.context.isLast && h("button", { type: "button", class: "primary", onclick: this.context.next }, "Continue"),
        h("button", { type: "button", class: "link", onclick: () => this.#answer(null) }, "Ask again"),
      ),
    ];
  }
}
