// An exercise of Practice. It holds the verdict on every answer.
/** @import { Exercise } from "../../../practice/browser/sheet.js" */
/** @import { Kind } from "../types.js" */
import { html } from "../../../browser/dom.js";
import { Sheet, STYLES } from "../../../practice/browser/sheet.js";

/** @type {Kind} */
export default {
  styles: STYLES,
  show(root, /** @type {{ exercise: Exercise }} */ { exercise }, context) {
    const sheet = new Sheet(exercise, {
      // The first outcome stands: copying a revealed answer solves nothing.
      finished(outcome) {
        first ??= outcome;
        context.save(first, first === "solved");
      },
    });
    let first = context.saved;
    root.append(html("div", { class: "exercise" }, sheet.form));
  },
};
