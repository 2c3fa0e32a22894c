// What stands in for the slides until there is one.
/** @import { Controls } from "./types.js" */
import { h } from "../../../browser/dom.js";
import { button } from "./buttons.js";

/** @param {Controls} editor */
export function start(editor) {
  const { item } = editor.data;
  /** @type {(title: string, about: string, act: () => void) => ReturnType<typeof button>} */
  const card = (title, about, act) => button([h("b", {}, title), h("span", {}, about)], act, { class: "card" });
  const begin = () => editor.edit("add", { kind: "text", title: "Welcome", key: null });
  return [
    h("h1", {}, item ? "This deck has no slides" : "Build a lecture or a demo"),
    h(
      "p",
      {},
      "A deck lines up your instances, challenges, runs and exercises as slides. Present it here, or publish it as a site that needs no Python. On the other pages, ",
      h("b", {}, "Add to deck"),
      " takes what is on screen.",
    ),
    h(
      "div",
      { class: "cards" },
      card(item ? "Add a slide" : "Start a deck", "With a title slide.", begin),
      card("Copy the course", "The lessons of Learn, to cut and add to.", () => editor.request("copy-course")),
      card("Open a file", "A deck that you saved or were sent.", editor.chooseFile),
    ),
  ];
}
