// The slides in order. They are moved by dragging, or with Alt and the arrows.
/** @import { Controls, Slide } from "./types.js" */
import { classes, h } from "../../../browser/dom.js";
import { icon } from "../../../browser/icons.js";
import { button, menu } from "./buttons.js";

/** @type {{ key: string, gap: number | null } | null} `gap` counts the slides above the pointer. */
let drag = null;

/** @param {Controls} editor */
export function slideList(editor) {
  const { slides } = editor.data;
  /** @param {DragEvent} event */
  const ondrop = (event) => {
    event.preventDefault();
    if (!drag || drag.gap === null) return;
    const { key, gap } = drag;
    editor.edit("move", { key, to: gap - Number(slides.findIndex((each) => each.key === key) < gap) });
  };
  /** @param {DragEvent & { currentTarget: Element }} event */
  const ondragover = (event) => {
    if (!drag) return;
    event.preventDefault();
    const boxes = [...event.currentTarget.children].map((row) => row.getBoundingClientRect());
    drag.gap = boxes.filter(({ top, bottom }) => top + bottom < 2 * event.clientY).length;
    editor.draw();
  };
  const onkeydown = (/** @type {KeyboardEvent} */ event) => press(editor, event) && event.preventDefault();
  return [
    addMenu(editor),
    h(
      "ol",
      { role: "listbox", "aria-label": "Slides in order", ondragover, ondragenter: ondragover, ondrop, onkeydown },
      slides.map((slide, index) => row(editor, slide, index)),
    ),
  ];
}

/** @param {Controls} editor */
function addMenu(editor) {
  const [{ selected }, { explored, views }] = [editor, editor.data];
  /** @type {(kind: string, label: string, same?: boolean) => ReturnType<typeof button>} */
  const adding = (kind, label, same = false) => button(label, () => editor.edit("add", { kind, same, key: selected?.key ?? null }));
  const own = selected?.instance?.title;
  return menu("add", [icon("add"), "Add a slide"], [
    adding("text", "Text"),
    adding("seeded-exercise", "Exercise from a seed"),
    h("hr"),
    h("p", {}, own ? `On “${own}”, like this slide` : `On “${explored}”, from Explore`),
    Object.entries({ instance: views.instance, prediction: "Prediction", ...views }).map(([kind, label]) => adding(kind, label, Boolean(own))),
    h("hr"),
    h("p", {}, "On another instance"),
    own && selected.takesExplored && adding("instance", `“${explored}”, from Explore`),
    button("Upload or generate one…", () => editor.leave("upload")),
    drawingForm(editor),
  ]);
}

/** @param {Controls} editor */
function drawingForm(editor) {
  /** @param {SubmitEvent & { target: HTMLFormElement }} event */
  const onsubmit = (event) => {
    event.preventDefault();
    const [people, houses] = [...event.target.querySelectorAll("input")].map((each) => each.valueAsNumber);
    editor.leave("draw", { people, houses });
  };
  const number = { type: "number", min: 1, max: editor.data.limits.drawn, required: true, value: 4 };
  const fields = ["People", "Houses"].map((label) => h("label", {}, label, h("input", number)));
  return h("form", { key: "draw", onsubmit }, fields, h("button", {}, "Draw one"));
}

/**
 * @param {Controls} editor
 * @param {Slide} slide
 * @param {number} index
 */
function row(editor, { key, kind, called, heading, form }, index) {
  const { slides } = editor.data;
  const [chosen, section] = [key === editor.selected?.key, form.section?.value];
  /** @param {DragEvent} event */
  const ondragstart = ({ dataTransfer }) => {
    dataTransfer?.setData("application/x-mehga-slide", key);
    drag = { key, gap: null };
    editor.select(key);
  };
  const gap = { "gap-above": drag?.gap === index, "gap-below": drag?.gap === slides.length && index === slides.length - 1 };
  return h(
    "li",
    {
      key,
      role: "option",
      class: classes(kind, gap),
      "aria-selected": chosen,
      "aria-keyshortcuts": "Alt+ArrowUp Alt+ArrowDown Delete",
      tabindex: chosen ? 0 : -1,
      draggable: "true",
      onclick: () => editor.select(key),
      ondragstart,
      ondragend: () => ((drag = null), editor.draw()),
    },
    section && section !== slides[index - 1]?.form.section?.value && h("span", { key: "section", class: "section" }, section),
    h(
      "span",
      { key: "slide", class: "slide" },
      h("span", { class: "number" }, index + 1),
      h("span", { class: "heading" }, heading),
      h("small", {}, called),
    ),
  );
}

/**
 * Whether the key was one of the list's.
 * @param {Controls} editor
 * @param {KeyboardEvent} event
 */
function press(editor, event) {
  const { selected, data } = editor;
  if (!selected) return false;
  const [index, last, { key }] = [data.slides.indexOf(selected), data.slides.length - 1, selected];
  const to = { ArrowUp: Math.max(index - 1, 0), ArrowDown: Math.min(index + 1, last), Home: 0, End: last }[event.key];
  if (to !== undefined && event.altKey) editor.edit("move", { key, to });
  else if (to !== undefined) editor.select(data.slides[to].key);
  else if (!["Delete", "Backspace"].includes(event.key)) return false;
  else if (!event.repeat) editor.edit("delete", { key });
  return true;
}
