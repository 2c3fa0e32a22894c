// The list of slides, and the strip that shows how far along one is.
/** @import { Entry } from "./types.js" */
import { classes, h } from "../../browser/dom.js";
import { icon } from "../../browser/icons.js";

/** @typedef {{ name: string, entries: Entry[] }} Section */
/** @typedef {{ current?: Entry, isDone: (entry: Entry) => boolean, go: (entry: Entry) => void }} Reader */

const MOST_MARKS = 80;

/** @param {Entry[]} slides */
export function sectionsOf(slides) {
  /** @type {Section[]} */
  const sections = [];
  for (const entry of slides) {
    if (sections.at(-1)?.name !== entry.section) sections.push({ name: entry.section, entries: [] });
    sections[sections.length - 1].entries.push(entry);
  }
  return sections;
}

/**
 * @param {Entry[]} slides
 * @param {Reader} reader
 */
export function listOf(slides, { current, isDone, go }) {
  /** @param {Entry} entry */
  const item = (entry) =>
    h(
      "li",
      {},
      h(
        "button",
        { type: "button", "aria-current": entry === current, onclick: () => go(entry) },
        h("span", { class: "number" }, slides.indexOf(entry) + 1),
        h("span", { class: "name" }, entry.title),
        isDone(entry) && h("span", { class: "done", role: "img", "aria-label": "done" }, icon("done")),
      ),
    );
  return sectionsOf(slides).map(({ name, entries }) =>
    h("section", {}, name && h("h3", {}, name), h("ol", {}, entries.map(item))),
  );
}

/**
 * A mark for each slide, or in a long deck for each of this section's. The list does the same for a keyboard.
 * @param {Entry[]} slides
 * @param {Reader} reader
 */
export function stripOf(slides, { current, isDone, go }) {
  const sections = sectionsOf(slides).filter(
    ({ entries }) => slides.length <= MOST_MARKS || entries.some((entry) => entry === current),
  );
  return h(
    "div",
    { class: "strip", "aria-hidden": true },
    sections.map(({ entries }) =>
      h(
        "span",
        { class: classes({ long: entries.length > MOST_MARKS }), style: `flex-grow: ${entries.length}` },
        entries.map((entry) =>
          h("i", {
            class: classes({ current: entry === current, done: isDone(entry) }),
            title: [entry.section, entry.title].filter(Boolean).join(": "),
            onclick: () => go(entry),
          }),
        ),
      ),
    ),
  );
}
