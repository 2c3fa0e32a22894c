// Your turn: asks which entries an entry reads, then its value. A wrong answer gets its diagnosis, the
// second also a hint, and the third the answer.
/** @import { Amount, Pick, Question, Text } from "./types.js" */
import { classes, html, replace } from "../../browser/dom.js";
import { ignoreSecondClicks } from "../../browser/one_click.js";
import { headings } from "./headings.js";
import { abbreviate } from "./abbreviate.js";
import { rich } from "./display.js";

const TRIES = { hint: 2, answer: 3 };
const MOST_LETTERS = 8;

/**
 * What `typed` can mean. A comma is a decimal point, and in 12,000 perhaps a separator.
 * @param {string} typed
 */
function readings(typed) {
  const text = typed.trim().replace("−", "-");
  const grouped = /^-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(text) ? [text.replaceAll(",", "")] : [];
  return [...grouped, text.replace(",", ".")].map(ratio).filter((each) => each !== null);
}

/**
 * Numerator and denominator of 7, 4.5 or 1/3.
 * @param {string} plain
 * @returns {[bigint, bigint] | null}
 */
function ratio(plain) {
  const fraction = /^(-?\d+)\s*\/\s*(0*[1-9]\d*)$/.exec(plain);
  if (fraction) return [BigInt(fraction[1]), BigInt(fraction[2])];
  if (!/^-?(\d+\.?\d*|\.\d+)$/.test(plain)) return null;
  const [whole, decimals = ""] = plain.split(".");
  return [BigInt(whole + decimals), 10n ** BigInt(decimals.length)];
}

/**
 * As `Amount.diagnose` in Python: null if a reading is right.
 * @param {Amount} amount
 * @param {[bigint, bigint][]} given
 */
function diagnoseAmount(amount, given) {
  const equals = (/** @type {string} */ exact) => {
    const [numerator, denominator = 1n] = exact.split("/").map(BigInt);
    return given.some(([above, below]) => numerator * below === above * denominator);
  };
  if (equals(amount.answer)) return null;
  return amount.slips.find(({ value }) => equals(value))?.diagnosis ?? amount.otherwise;
}

/**
 * As `Pick.diagnose` in Python.
 * @param {Pick} pick
 * @param {boolean[]} chosen
 */
function diagnosePick({ options, several }, chosen) {
  const wrong = options.find((option, at) => chosen[at] && !option.right);
  const missed = several && options.find((option, at) => !chosen[at] && option.right);
  return (wrong || missed || null)?.diagnosis ?? null;
}

export class TurnPanel {
  /** @type {Question | null} */
  #question = null;
  /** @type {(Pick | Amount)[]} The parts still to answer. */
  #parts = [];
  /** @type {Set<string>} The same wrong answer twice is one try. */
  #wrong = new Set();
  #actions;
  #body = html("div", { class: "scroll", tabindex: 0, role: "group", "aria-label": "The question" });
  #reply = html("div", { class: "reply", role: "status" });
  #buttons = html("div", { class: "actions" });

  /** @param {{ answered: () => void, dismiss: () => void, next: () => void }} actions */
  constructor(actions) {
    this.#actions = actions;
    const submit = (/** @type {Event} */ event) => {
      event.preventDefault();
      this.#check();
    };
    this.element = html(
      "form",
      { class: "panel turn", "aria-label": "Your turn", hidden: true, onsubmit: submit },
      html("header", {}, html("h2", {}, "Your turn")),
      this.#body,
      this.#reply,
      this.#buttons,
    );
    ignoreSecondClicks(this.element);
  }

  get done() {
    return this.#parts.length === 0;
  }

  /** @param {Question | null} question Asking the same one again keeps the answers so far. */
  ask(question) {
    if (question === this.#question) return;
    this.#question = question;
    this.#parts = [question?.pick ?? null, question?.amount ?? null].filter((part) => part !== null);
    this.#draw("", "");
  }

  focus() {
    const first = this.#body.querySelector("input") ?? this.#buttons.querySelector("button");
    first?.focus();
  }

  /** Enter checks what has been chosen, wherever the focus is. */
  enter() {
    if (this.#body.querySelector(":checked")) this.#check();
    else this.focus();
  }

  #check() {
    const [part] = this.#parts;
    const fields = [...this.#body.querySelectorAll("input")];
    if ("options" in part) {
      const chosen = fields.map((field) => field.checked);
      if (chosen.includes(true)) this.#judge(diagnosePick(part, chosen), String(chosen));
      else this.#say("", "Pick at least one.");
    } else {
      const given = readings(fields[0].value);
      if (given.length) this.#judge(diagnoseAmount(part, given), String(given));
      else this.#say("", "Type a number such as 7, 4.5 or 1/3.");
      if (!this.done) fields[0].select();
    }
  }

  /**
   * @param {Text | null} diagnosis
   * @param {string} answer
   */
  #judge(diagnosis, answer) {
    const tries = this.#wrong.add(answer).size;
    if (diagnosis === null) this.#advance("right", "Right.");
    else if (tries >= TRIES.answer) this.#advance("wrong", [diagnosis, " Here is the answer."]);
    else this.#say("wrong", diagnosis, tries >= TRIES.hint && this.#parts[0].hint);
  }

  /**
   * @param {string} tone
   * @param {Text} reply
   */
  #advance(tone, reply) {
    this.#parts.shift();
    this.#draw(tone, reply);
    if (this.done) this.#actions.answered();
    this.focus();
  }

  /**
   * @param {string} tone
   * @param {Text} reply
   * @param {Text | false} hint
   */
  #say(tone, reply, hint = false) {
    replace(
      this.#reply,
      reply && html("p", { class: tone }, rich(reply)),
      hint && html("p", {}, html("b", {}, "Hint: "), rich(hint)),
    );
    if (reply || hint) this.#reply.scrollIntoView({ block: "nearest" });
  }

  /**
   * @param {string} tone
   * @param {Text} reply
   */
  #draw(tone, reply) {
    const [question, [part]] = [this.#question, this.#parts];
    this.#wrong.clear();
    this.#say(tone, reply);
    if (!question) return;
    const { pick, amount, working } = question;
    const button = (/** @type {string} */ label, /** @type {() => void} */ onclick, primary = false) =>
      html("button", { type: "button", class: classes({ primary }), onclick }, label);
    const field = { name: "value", autocomplete: "off", size: 8 };
    replace(
      this.#body,
      pick && html("p", {}, part === pick ? rich(pick.prompt) : amount ? "It reads:" : "It came from:"),
      pick && abbreviate(options(pick, part === pick), MOST_LETTERS),
      amount && part === amount && html("label", {}, rich(amount.prompt), " ", html("input", field)),
      !part && working.map((line) => html("p", { class: "working" }, rich(line))),
    );
    this.#body.scrollTop = part === pick ? 0 : this.#body.scrollHeight;
    replace(
      this.#buttons,
      part
        ? [
            html("button", { type: "submit", class: "primary" }, "Check"),
            button("Hint", () => this.#say("", "", part.hint)),
            button("Show me", () => this.#advance("", "")),
          ]
        : [
            button("Next question", this.#actions.next, true),
            button("Back to the run", this.#actions.dismiss),
          ],
    );
  }
}

/**
 * Rows of the tables that the entry reads from. Once it is no longer `open`, only the right ones.
 * @param {Pick} pick
 * @param {boolean} open
 */
function options({ columns, across, options: offered, several, agreed }, open) {
  /** @type {<Cell>(cells: Cell[]) => Cell[]} */
  const telling = (cells) => cells.filter((_, at) => !agreed.includes(at));
  const kept = telling(columns);
  const shown = offered.filter(({ right }) => open || right);
  const labelled = shown.some(({ lines }) => lines[0].label);
  const lead = [...(open ? [""] : []), ...(labelled ? [""] : [])].map((label) => ({
    label,
    group: "",
    counts: false,
  }));
  const groups = shown.map(({ lines }) => {
    const field = html("input", { type: several ? "checkbox" : "radio", name: "option" });
    const rows = lines.map(({ label, cells, value }) =>
      html(
        "tr",
        {},
        labelled && html("td", { class: "side-name" }, label),
        telling(cells).map((cell, at) =>
          html("td", { class: classes({ count: kept[at].counts }) }, rich(cell)),
        ),
        across && html("td", { class: "value" }, html("b", {}, rich(value))),
      ),
    );
    if (!open) return html("tbody", {}, rows);
    field.ariaLabel = rows.map((row) => [...row.cells].map((cell) => cell.textContent).join(", ")).join("; ");
    rows[0].prepend(html("td", { rowspan: rows.length }, field));
    const choose = (/** @type {Event} */ { target }) => target === field || field.click();
    return html("tbody", { class: "option", onclick: choose }, rows);
  });
  const names = agreed.map((at, place) => [place > 0 ? ", " : "", columns[at].label]);
  const caption =
    open &&
    names.length > 0 &&
    html("caption", {}, "All of these agree with the entry on ", rich(names), ".");
  return html("table", {}, caption, headings([...lead, ...kept], across ? [across] : []), groups);
}
