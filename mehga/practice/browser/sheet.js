// One exercise's form. Its HTML comes from our templates, which have escaped all text.
/** @import { Key, Verdict } from "./judging.js" */
import { classes, h, html, patchChildren, replace } from "../../browser/dom.js";
import { ignoreSecondClicks } from "../../browser/one_click.js";
import figuresStyle from "../templates/figures.css";
import { drawElimination } from "./elimination.js";
import exerciseStyle from "./exercise.css";
import { judge } from "./judging.js";

/**
 * What `to_browser` in ../on_screen.py writes. `read` are the rows that the working uses, by table and row.
 * @typedef {object} Exercise
 * @property {string} sheet
 * @property {Key} key
 * @property {string} solution
 * @property {string} working
 * @property {boolean} isOneOfMany
 * @property {boolean} isWide
 * @property {number[][]} read
 * @property {string} algorithm
 */
/** @typedef {{ label: string, run: () => void }} Extra A button under the working. */
/**
 * Without `next`, the page has its own way on.
 * @typedef {{ finished: (outcome: "solved" | "revealed") => void, next?: () => void, extras?: Extra[] }} Host
 */

export const STYLES = [figuresStyle, exerciseStyle];

export class Sheet {
  /** @type {string[]} In the order they were ticked. */
  #ticked = [];
  /** @type {Set<string>} The same wrong answer twice is one try. */
  #wrong = new Set();
  #over = false;
  #exercise;
  #host;

  /**
   * @param {Exercise} exercise
   * @param {Host} host
   */
  constructor(exercise, host) {
    this.#exercise = exercise;
    this.#host = host;
    this.form = html("form", { class: classes("sheet", { wide: exercise.isWide }) });
    this.form.innerHTML = exercise.sheet;
    for (const scroller of this.form.querySelectorAll(".wide .grid")) scroller.setAttribute("tabindex", "0");
    this.fields = [.../** @type {NodeListOf<HTMLInputElement>} */ (this.form.querySelectorAll(".answer"))];
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.#check();
    });
    ignoreSecondClicks(this.form);
    this.form.addEventListener("input", (event) => this.#edited(/** @type {HTMLInputElement} */ (event.target)));
    this.form.addEventListener("click", (event) => this.#clicked(/** @type {Element} */ (event.target)));
    this.#drawActions();
  }

  focus() {
    this.#part("h2").focus();
  }

  #reveal() {
    this.#reply("revealed", [`<strong>Answer:</strong> ${this.#exercise.solution}`], []);
  }

  #check() {
    const answer = this.form.querySelector(".ticks") ? this.#ticked : this.fields.map((field) => field.value);
    const { outcome, faults, fields } = judge(this.#exercise.key, answer);
    if (outcome === "wrong") {
      this.#wrong.add(String(answer));
      faults[0] = `<strong>Not yet.</strong> ${faults[0]}`;
    }
    const compare = this.#exercise.isOneOfMany ? " Compare yours with the answer worked below." : "";
    this.#reply(outcome, outcome === "right" ? [`<strong>Right.</strong>${compare}`] : faults, fields);
  }

  /**
   * @param {Verdict["outcome"] | "revealed"} outcome
   * @param {string[]} lines
   * @param {number[]} faulty
   */
  #reply(outcome, lines, faulty) {
    this.#over = outcome === "right" || outcome === "revealed";
    const verdict = html("div", { class: `verdict ${outcome}` });
    verdict.innerHTML = lines.map((line) => `<p>${line}</p>`).join("");
    replace(this.#part(".reply"), verdict);
    this.fields.forEach((field, index) => field.setAttribute("aria-invalid", String(faulty.includes(index))));
    if (this.#over || this.#wrong.size > 1) this.#part(".hint").hidden = this.#over;
    this.#drawActions();
    if (this.#over) {
      this.#showWorking();
      this.#part(this.#host.next ? ".next" : "[type=submit]").focus({ preventScroll: true });
      this.#host.finished(outcome === "right" ? "solved" : "revealed");
    }
    verdict.scrollIntoView({ block: "nearest" });
  }

  #showWorking() {
    const reply = this.#part(".reply");
    this.form.querySelector(".answered")?.remove();
    reply.insertAdjacentHTML("beforeend", this.#exercise.working);
    // In two columns, the answer's picture goes under the question's, or replaces one that holds nothing more.
    const drawn = getComputedStyle(this.form).display === "grid" && reply.querySelector(".drawing");
    const bare = this.form.querySelector(".ticks") ? null : this.form.querySelector(".given > .drawing:not(:has(figcaption))");
    if (drawn && bare && drawn.querySelector(".picture")) bare.replaceWith(drawn);
    else if (drawn) this.#part(".given").append(html("div", { class: "answered" }, drawn));
    for (const { label, run } of this.#host.extras ?? []) {
      reply.append(html("button", { type: "button", class: "link", onclick: run }, label));
    }
    for (const row of this.form.querySelectorAll(".marked")) row.classList.remove("marked");
    const tables = this.form.querySelectorAll(".task tbody");
    for (const [table, row] of this.#exercise.read) tables[table].children[row].classList.add("marked");
  }

  /** @param {string} selector */
  #part(selector) {
    return /** @type {HTMLElement} */ (this.form.querySelector(selector));
  }

  /** @param {Element} target */
  #clicked(target) {
    const agent = target.closest(".given > .drawing .node")?.getAttribute("data-agent");
    if (agent && this.form.querySelector(".ticks.agents")) this.fields[Number(agent)].click();
    // Marking rows helps the eye from one table to the next.
    if (!target.closest("label")) target.closest(".grid tbody tr")?.classList.toggle("marked");
  }

  /** @param {HTMLInputElement} field */
  #edited(field) {
    field.removeAttribute("aria-invalid");
    // A verdict on the last answer must not stand beside a new one.
    if (this.#over) this.form.querySelector(".verdict.right")?.remove();
    else this.form.querySelector(".verdict")?.classList.add("outdated");
    if (field.type !== "checkbox") return;
    this.#ticked = this.#ticked.filter((value) => value !== field.value).concat(field.checked ? [field.value] : []);
    if (!this.form.querySelector(".ticks.agents")) return;
    const ordered = this.form.querySelector(".ordered");
    this.form.querySelectorAll(".turn").forEach((badge, agent) => {
      const turn = this.#ticked.indexOf(String(agent)) + 1;
      badge.textContent = ordered && turn ? `${turn}.` : "";
      this.#part(`.given .node[data-agent="${agent}"]`).classList.toggle("ticked", turn > 0);
    });
    if (ordered) drawElimination(this.#part(".given .picture"), this.#ticked);
  }

  #drawActions() {
    const hint = this.#part(".hint");
    const showHint = () => {
      hint.hidden = false;
      this.#drawActions();
    };
    const [stuck, { next }] = [!hint.hidden, this.#host];
    patchChildren(this.#part(".actions"), [
      h("button", { key: "check", type: "submit", class: this.#over ? "" : "primary" }, "Check"),
      !this.#over &&
        h(
          "button",
          { key: "help", type: "button", onclick: stuck ? () => this.#reveal() : showHint },
          stuck ? "Show the answer" : "Hint",
        ),
      next &&
        h(
          "button",
          { key: "next", type: "button", class: this.#over ? "next primary" : "next link", onclick: next },
          this.#over ? "Next exercise" : "Skip",
        ),
    ]);
  }
}
