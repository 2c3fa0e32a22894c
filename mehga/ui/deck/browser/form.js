// The fields of the selected slide. ../fields.py says which there are.
/** @import { Controls, Field, Slide } from "./types.js" */
import { classes, h } from "../../../browser/dom.js";
import { button, tool } from "./buttons.js";

/** @typedef {{ target: HTMLInputElement & { typing?: boolean } }} Input */

/**
 * Listeners that keep the server's value out of a field while someone is typing there.
 * @param {Controls} editor
 * @param {(value: string) => void} send
 */
export function typing(editor, send) {
  return {
    oninput: (/** @type {Input} */ { target }) => {
      target.typing = true;
      if (target.checkValidity()) send(target.value);
    },
    onblur: (/** @type {Input} */ { target }) => {
      target.typing = false;
      // Not at once: the field may be losing the focus because a redraw removes it.
      queueMicrotask(editor.draw);
    },
  };
}

/**
 * @param {Controls} editor
 * @param {Slide} slide
 */
export function slideForm(editor, slide) {
  const { fields, slides } = editor.data;
  const [{ key }, index] = [slide, slides.indexOf(slide)];
  /** @param {boolean} rare */
  const controls = (rare) =>
    Object.keys(fields).flatMap((name) => {
      const field = { ...fields[name], ...slide.form[name] };
      return name in slide.form && Boolean(field.rare) === rare ? control(editor, key, name, field) : [];
    });
  const moving = (/** @type {number} */ to) => to in slides && (() => editor.edit("move", { key, to }));
  return [
    h(
      "div",
      { class: "tools" },
      h("h2", {}, `Slide ${index + 1}`),
      tool("up", "Move up", moving(index - 1), { repeats: true, title: "Move up (or drag it, or Alt+↑ in the list)" }),
      tool("down", "Move down", moving(index + 1), { repeats: true, title: "Move down (or drag it, or Alt+↓ in the list)" }),
      tool("duplicate", "Duplicate", () => editor.edit("duplicate", { key })),
      tool("remove", "Delete", () => editor.edit("delete", { key })),
    ),
    h("div", { key: "fields", class: "fields" }, controls(false), instanceBox(editor, slide)),
    controls(true).length > 0 &&
      h("details", { key: "rare" }, h("summary", {}, "More"), h("div", { class: "fields" }, controls(true))),
  ];
}

/**
 * @param {Controls} editor
 * @param {string} key
 * @param {string} name
 * @param {Field} field
 */
function control(editor, key, name, { type, label, value, options = [], hint, least, most, narrow }) {
  const choose = (/** @type {unknown} */ value) => editor.edit("edit", { key, name, value });
  const send = (/** @type {unknown} */ value) => editor.type("edit", { key, name, value });
  const written = { text: value, placeholder: hint, maxlength: most, ...typing(editor, send) };
  const number = { type: "number", required: true, min: least, max: most, text: String(value) };
  const inputs = {
    line: () => h("input", written),
    text: () => h("textarea", { ...written, name }),
    // Half-typed JSON is no slide, so this is sent only when asked, and stays until it is one.
    code: () => h("textarea", { spellcheck: "false" }, value),
    number: () => h("input", { ...number, ...typing(editor, (typed) => send(Number(typed))) }),
    flag: () => h("button", { type: "button", role: "switch", "aria-checked": value, onclick: () => choose(!value) }),
    choice: () => choice(options, value, choose),
  };
  /** @param {{ target: Element }} event */
  const mend = ({ target }) => choose(target.parentElement?.querySelector("textarea")?.value);
  return [
    h("label", { key: `${key} ${name}`, class: classes(type, { narrow }) }, h("span", {}, label), inputs[type]()),
    type === "code" && h("button", { type: "button", onclick: mend }, "Read it again"),
  ].filter((each) => each !== false);
}

/**
 * @param {[unknown, string][]} options
 * @param {unknown} value
 * @param {(value: unknown) => void} choose
 */
function choice(options, value, choose) {
  const onchange = (/** @type {Input} */ { target }) => choose(JSON.parse(target.value));
  return h(
    "select",
    { onchange, text: JSON.stringify(value) },
    options.map(([each, label]) => h("option", { value: JSON.stringify(each), selected: each === value }, label)),
  );
}

/**
 * @param {Controls} editor
 * @param {Slide} slide
 */
function instanceBox(editor, { key, kind, instance, takesExplored }) {
  if (!instance && kind !== "exercise") return null;
  const link = { class: "link" };
  return h(
    "div",
    { key: "instance", class: "instance-box" },
    h("p", {}, h("b", {}, instance?.title ?? "An instance from the seed"), instance && h("small", {}, instance.sizes)),
    button("Change it in Explore", () => editor.leave("change", { key }), link),
    takesExplored &&
      button(`Use “${editor.data.explored}” instead`, () => editor.edit("take-instance", { key }), { ...link, key: "take" }),
    instance &&
      kind === "exercise" &&
      button("Draw one from the seed instead", () => editor.edit("drop-instance", { key }), { ...link, key: "drop" }),
  );
}
