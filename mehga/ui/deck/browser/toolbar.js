// The deck's title, and what can be done with the whole deck.
/** @import { Controls } from "./types.js" */
import { h } from "../../../browser/dom.js";
import { icon } from "../../../browser/icons.js";
import { button, menu, tool } from "./buttons.js";
import { typing } from "./form.js";

/** @param {Controls} editor */
export function toolbar(editor) {
  const { title, slides, limits, item } = editor.data;
  /** @type {(label: string, action: string) => ReturnType<typeof button>} */
  const asking = (label, action) => button(label, () => editor.request(action));
  /** @type {(kind: "undo" | "redo", label: string) => ReturnType<typeof tool>} */
  const step = (kind, label) => {
    const what = editor.data[kind];
    return tool(kind, label, what !== null && (() => editor.edit(kind)), { repeats: true, title: what ? `${label}: ${what}` : label });
  };
  return [
    h("input", {
      key: item,
      class: "deck-title",
      "aria-label": "Title of the deck",
      placeholder: "Untitled deck",
      maxlength: limits.title,
      text: title,
      ...typing(editor, (value) => editor.type("rename", { value })),
    }),
    step("undo", "Undo"),
    step("redo", "Redo"),
    menu("file", ["File", icon("menu")], [
      asking("New deck", "new"),
      button("My decks…", editor.showMyDecks),
      button("Open a file…", editor.chooseFile),
      asking("Copy the course", "copy-course"),
      h("hr"),
      asking("Save as a file", "save"),
      slides.some(({ kind }) => kind === "exercise") && button("Make a worksheet", () => editor.leave("worksheet")),
    ]),
    slides.length > 0 && asking("Publish", "publish"),
    slides.length > 0 &&
      document.fullscreenEnabled &&
      button([icon("present"), "Present"], editor.present, { class: "primary", title: "Full screen, from this slide" }),
  ];
}
