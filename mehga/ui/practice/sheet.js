// One exercise's form. Its HTML comes from our templates, which have escaped all text.
import { h, html, patchChildren } from "../../browser/dom.js";
import { ignoreSecondClicks } from "../../browser/one_click.js";
import { drawElimination } from "./elimination.js";

/** @typedef {"right" | "wrong" | "incomplete" | "revealed"} Outcome */
/** @typedef {{ to: string, outcome: Outcome, fields: number[], read: number[][], html: string }} Reply */
/** @typedef {(action: "check" | "reveal" | "watch", answer?: string[]) => void} Ask */

export class Sheet {
  /** @type {string[]} In the order they were ticked. */
  #ticked = [];
  /** @type {Set<string>} The same wrong answer twice is one try. */
  #wrong = new Set();
  #given = "";
  #over = false;

  /**
   * @param {string} markup
   * @param {Ask} ask
   * @param {() => void} next
   */
  constructor(markup, ask, next) {
    this.ask = ask;
    this.next = next;
    this.form = html("form", { class: "sheet" });
    this.form.innerHTML = markup;
    this.fields = [.../** @type {NodeListOf<HTMLInputElement>} */ (this.form.querySelectorAll(".answer"))];
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      const answer = this.form.querySelector(".ticks") ? this.#ticked : this.fields.map((field) => field.value);
      this.#given = String(answer);
      ask("check", answer);
    });
    ignoreSecondClicks(this.form);
    this.form.addEventListener("input", (event) => this.#edited(/** @type {HTMLInputElement} */ (event.target)));
    this.form.addEventListener("click", (event) => this.#clicked(/** @type {Element} */ (event.target)));
    this.#drawActions();
  }

  focus() {
    this.#part("h2").focus();
  }

  /** @param {Reply} reply */
  show({ outcome, fields, read, html: markup }) {
    this.#part(".reply").innerHTML = markup;
    this.fields.forEach((field, index) => field.setAttribute("aria-invalid", String(fields.includes(index))));
    this.#over = outcome === "right" || outcome === "revealed";
    if (outcome === "wrong") this.#wrong.add(this.#given);
    if (this.#over || this.#wrong.size > 1) this.#part(".hint").hidden = this.#over;
    if (this.#over) this.#mark(read);
    this.#drawActions();
    if (this.#over) this.#part(".next").focus({ preventScroll: true });
    this.#part(".verdict").scrollIntoView({ block: "nearest" });
  }

  /** @param {number[][]} read */
  #mark(read) {
    for (const row of this.form.querySelectorAll(".marked")) row.classList.remove("marked");
    const tables = this.form.querySelectorAll(".task tbody");
    for (const [table, row] of read) tables[table].children[row].classList.add("marked");
  }

  /** @param {string} selector */
  #part(selector) {
    return /** @type {HTMLElement} */ (this.form.querySelector(selector));
  }

  /** @param {Element} target */
  #clicked(target) {
    if (target.closest(".watch")) this.ask("watch");
    const agent = target.closest(".given .node")?.getAttribute("data-agent");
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
    const stuck = !hint.hidden;
    patchChildren(this.#part(".actions"), [
      h("button", { key: "check", type: "submit", class: this.#over ? "" : "primary" }, "Check"),
      !this.#over &&
        h(
          "button",
          { key: "help", type: "button", onclick: stuck ? () => this.ask("reveal") : showHint },
          stuck ? "Show the answer" : "Hint",
        ),
      h(
        "button",
        { key: "next", type: "button", class: this.#over ? "next primary" : "next link", onclick: this.next },
        this.#over ? "Next exercise" : "Skip",
      ),
    ]);
  }
}
