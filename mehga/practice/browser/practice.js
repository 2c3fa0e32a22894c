// Practice: one exercise at a time, by topic and level, with the progress. Its host fetches the exercises.
import { html, patchChildren, replace } from "../../browser/dom.js";
import { Progress } from "./progress.js";
import { Sheet, STYLES } from "./sheet.js";
import { toolbar } from "./toolbar.js";

/** @import { Address } from "./progress.js" */
/** @import { Exercise, Extra } from "./sheet.js" */
/** @import { Topic } from "./toolbar.js" */
/** @typedef {{ topics: Topic[], levels: number[], mostSeed: number }} Choices What `choices` in ../on_screen.py writes. */

export class Practice {
  #progress = new Progress();
  #toolbar = html("div", { class: "toolbar" });
  #holder = html("div");
  element = html("div", { class: "practice exercise" }, html("style", {}, STYLES), this.#toolbar, this.#holder);
  #choices;
  #request;
  /** @type {Address | undefined} Asked for, and not yet on show. */
  wanted;
  /** @type {Address | undefined} */
  #shown;
  #focusNext = false;

  /**
   * @param {Choices} choices
   * @param {(address: Address) => void} request The host answers with `show`.
   */
  constructor(choices, request) {
    this.#choices = choices;
    this.#request = request;
  }

  /** Goes on where the student left off. */
  resume() {
    const [{ topics, levels }, { last }] = [this.#choices, this.#progress];
    const known = last && topics.some((topic) => topic.name === last.topic) && levels.includes(last.level);
    this.#openFrom(known ? last : { topic: topics[0].name, level: levels[0], seed: 1 });
  }

  /**
   * @param {Address} address
   * @param {Exercise} exercise
   * @param {Extra[]} extras
   */
  show(address, exercise, extras) {
    this.wanted = undefined;
    if (!isSame(address, this.#shown)) {
      this.#shown = address;
      const sheet = new Sheet(exercise, {
        extras,
        finished: (outcome) => {
          this.#progress.finish(address, outcome);
          this.#drawToolbar();
        },
        next: () => {
          this.#focusNext = true;
          this.#openFrom({ ...address, seed: address.seed + 1 });
        },
      });
      replace(this.#holder, sheet.form);
      if (this.#focusNext) sheet.focus();
      this.#focusNext = false;
      this.#progress.visit(address);
    }
    this.#drawToolbar();
  }

  #drawToolbar() {
    const [address, progress] = [this.wanted ?? this.#shown, this.#progress];
    if (!address) return;
    /** @type {(topic: string, level: number) => void} */
    const open = (topic, level) => this.#openFrom({ topic, level, seed: 1 });
    const clear = () => {
      if (confirm("Forget every exercise that you have solved?")) progress.clear();
      this.#drawToolbar();
    };
    patchChildren(this.#toolbar, toolbar({ ...this.#choices, address, progress, open, clear }));
    /** @type {HTMLSelectElement} */ (this.#toolbar.firstChild).value = address.topic;
  }

  /** @param {Address} address */
  #openFrom(address) {
    this.wanted = this.#progress.firstOpen(address, this.#choices.mostSeed);
    this.#drawToolbar();
    this.#request(this.wanted);
  }
}

/**
 * @param {Address} one
 * @param {Address | undefined} other
 */
export function isSame(one, other) {
  return one.topic === other?.topic && one.level === other.level && one.seed === other.seed;
}
