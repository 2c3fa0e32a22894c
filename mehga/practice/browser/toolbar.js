// Choosing a topic and a level, and seeing what is solved.
import { h } from "../../browser/dom.js";

/** @import { Address, Progress } from "./progress.js" */
/** @typedef {{ name: string, title: string, group: string }} Topic */
/**
 * @typedef {object} Choices
 * @property {Address} address
 * @property {Topic[]} topics
 * @property {number[]} levels
 * @property {Progress} progress
 * @property {(topic: string, level: number) => void} open
 * @property {() => void} clear
 */

/** @param {Choices} choices */
export function toolbar(choices) {
  const { address, topics, levels, progress, open } = choices;
  const groups = [...new Set(topics.map((topic) => topic.group))];
  /** @param {Topic} topic */
  const option = (topic) => h("option", { value: topic.name }, topic.title);
  /** @param {Event} event */
  const onchange = (event) => open(/** @type {HTMLSelectElement} */ (event.target).value, address.level);
  return [
    h(
      "select",
      { class: "topic", "aria-label": "Topic", onchange },
      groups.map((label) => h("optgroup", { label }, topics.filter((topic) => topic.group === label).map(option))),
    ),
    h(
      "div",
      { class: "levels", role: "group", "aria-label": "Level" },
      levels.map((level) =>
        h(
          "button",
          { type: "button", "aria-pressed": level === address.level, onclick: () => open(address.topic, level) },
          `Level ${level}`,
        ),
      ),
    ),
    h("span", { class: "aside" }, `Exercise ${address.seed}`),
    h(
      "details",
      { class: "progress" },
      h("summary", {}, `${progress.solved(address)} solved at this level`),
      h("div", {}, overview(choices)),
    ),
  ];
}

/** @param {Choices} choices */
function overview({ topics, levels, progress, clear }) {
  /** @param {Topic} topic */
  const row = (topic) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, topic.title),
      levels.map((level) => h("td", {}, progress.solved({ topic: topic.name, level }) || "–")),
    );
  const heads = ["Solved", ...levels.map((level) => `Level ${level}`)].map((text) => h("th", { scope: "col" }, text));
  return [
    h("table", {}, h("thead", {}, h("tr", {}, heads)), h("tbody", {}, topics.map(row))),
    h("p", { class: "aside" }, "Kept in this browser only. Nothing is collected."),
    h("button", { type: "button", class: "link", onclick: clear }, "Forget my progress"),
  ];
}
