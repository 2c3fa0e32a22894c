// Traits: their columns in the table of agents, and the questions put to a newcomer.
/** @import { Point } from "../../../browser/camera.js" */
/** @import { Board, Trait } from "./types.js" */
import { h, html, patchChildren } from "../../../browser/dom.js";
import { capitalised, field, knownName } from "./fields.js";
import { button, iconButton } from "./icons.js";
import { nextNumbered } from "./model.js";
import { namesList, options } from "./rule_form.js";

const WISHES_ASKED = 3;

/** @param {Board} board */
export function traitHeadings(board) {
  return board.data.sharing.traits.map(({ name }) =>
    h(
      "div",
      { class: "inline trait" },
      field(`Name of trait ${name}`, name, (/** @type {string} */ to) => board.send("rename_trait", { name, to })),
      iconButton("remove", `Remove trait ${name}`, () => board.send("remove_trait", { name })),
    ),
  );
}

/**
 * @param {Board} board
 * @param {{ name: string, traits?: string[] }} row
 */
export function traitCells(board, { name: agent, traits = [] }) {
  return board.data.sharing.traits.map(({ name: trait }, at) =>
    field(`${trait} of ${agent}`, traits[at] ?? "", (/** @type {string} */ to) => board.send("set_trait", { agent, trait, to })),
  );
}

/** @param {Board} board */
export function addTraitButton(board) {
  const { possible, traits } = board.data.sharing;
  const add = () => board.send("add_trait", { name: nextNumbered("Trait ", new Set(traits.map(({ name }) => name)), 1) });
  return possible && button("add", "Trait", add, { title: "A fact that rules can go by, such as a year or a need" });
}

/**
 * Asks before the newcomer is placed. The answers stay in the form until the server has taken them.
 * @param {Board} board
 * @param {{ at: Point, friend: string | null }} place
 */
export function askNewcomer(board, place) {
  const { nouns, sharing, names } = board.data;
  const dialog = /** @type {HTMLDialogElement} */ (
    board.root.parentNode?.querySelector("dialog") ?? board.root.parentNode?.appendChild(html("dialog"))
  );
  const last = dialog.querySelector("form");
  if (last && names.includes(String(new FormData(last).get("name")).trim())) last.remove();
  /** @param {SubmitEvent} event */
  const onsubmit = (event) => {
    const typed = new FormData(/** @type {HTMLFormElement} */ (event.target));
    const [values, named] = ["trait", "wish"].map((part) => typed.getAll(part).map(String));
    const traits = Object.fromEntries(sharing.traits.map(({ name }, at) => [name, values[at]]));
    const wishes = named.flatMap((name) => (name.trim() ? knownName(board.model.agents, name) : []));
    board.send("add_newcomer", { name: typed.get("name"), traits, wishes, ...place });
  };
  /** @type {(unused: unknown, at: number) => ReturnType<typeof h>} */
  const wish = (_, at) => h("input", { name: "wish", list: "others", "aria-label": `Wish ${at + 1}` });
  dialog.setAttribute("aria-label", `New ${nouns.agent}`);
  patchChildren(dialog, [
    h(
      "form",
      { method: "dialog", class: "story", autocomplete: "off", onsubmit },
      h("b", {}, `New ${nouns.agent}`),
      h("label", {}, "Name", h("input", { name: "name", required: true })),
      sharing.traits.map(traitChoice),
      sharing.wishes && h("label", {}, "Would like to share with", Array.from({ length: WISHES_ASKED }, wish)),
      namesList(board, "others"),
      h(
        "div",
        { class: "inline" },
        button(null, "Cancel", () => dialog.close()),
        button("add", "Add", null, { type: "submit", class: "primary" }),
      ),
    ),
  ]);
  dialog.showModal();
}

/**
 * What most agents have must be answered, if only with None, which the server reads as a blank.
 * @param {Trait} trait
 */
function traitChoice({ name, values, usual }) {
  return h(
    "label",
    { key: name },
    capitalised(name),
    h(
      "select",
      { name: "trait", required: true },
      usual && h("option", { value: "" }, "Choose…"),
      h("option", { value: " " }, "None"),
      options(values),
    ),
  );
}
