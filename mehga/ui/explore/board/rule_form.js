// The form that adds a rule or a wish. It reads as the sentence will.
/** @import { Described } from "../../../browser/dom.js" */
/** @import { Board } from "./types.js" */
import { h } from "../../../browser/dom.js";
import { capitalised, knownName } from "./fields.js";
import { button, iconButton } from "./icons.js";

/** @typedef {{ words: string, before?: Described, after: Described }} Kind */

// The kind that is chosen, and how many more than two agents a group has.
const chosen = { kind: "pinned", more: 0 };

/** @param {Board} board */
export function ruleForm(board) {
  const kinds = kindsOf(board);
  const kind = chosen.kind in kinds ? chosen.kind : "pinned";
  /** @param {{ target: HTMLSelectElement }} event */
  const onchange = ({ target }) => {
    Object.assign(chosen, { kind: target.value, more: 0 });
    board.render();
  };
  /** @param {SubmitEvent} event */
  const onsubmit = (event) => {
    event.preventDefault();
    add(board, kind, new FormData(/** @type {HTMLFormElement} */ (event.target)));
  };
  return h(
    "form",
    { key: "form", class: "sentence", autocomplete: "off", onsubmit },
    kinds[kind].before,
    h(
      "select",
      { key: "kind", "aria-label": "Rule", onchange },
      Object.entries(kinds).map(([value, { words }]) => h("option", { key: value, value, selected: value === kind }, words)),
    ),
    kinds[kind].after,
    button("add", "Add", null, { key: "add", type: "submit", "aria-label": "Add rule" }),
    namesList(board, "ruled"),
  );
}

/**
 * @param {Board} board
 * @param {string} id
 */
export function namesList({ model }, id) {
  return h("datalist", { key: id, id }, options(model.agents.map(({ name }) => name)));
}

/**
 * @param {string[]} names
 * @param {string} [selected]
 */
export function options(names, selected) {
  return names.map((name) => h("option", { key: name, value: name, selected: name === selected }, name));
}

/**
 * Rules on sharing are offered once some house has several places, and those on traits once there is one.
 * @param {Board} board
 * @returns {Record<string, Kind>}
 */
function kindsOf(board) {
  const [{ nouns, sharing }, { houseNames }] = [board.data, board.model];
  const [agent, house] = [nouns.agent, nouns.house].map(capitalised);
  /** @type {(label: string, placeholder: string, more?: object) => Described} */
  const name = (label, placeholder, more) =>
    h("input", { key: label, name: "agent", list: "ruled", "aria-label": label, placeholder, required: true, ...more });
  /** @type {(part: string, label: string, choices: Described) => Described} */
  const choice = (part, label, choices) => h("select", { key: label, name: part, "aria-label": label }, choices);
  /** @type {(label: string, value: string) => Described} */
  const amount = (label, value) => h("input", { key: label, name: "amount", "aria-label": label, value, required: true });

  const selected = board.selected?.agent;
  const who = name(`${agent} for the rule`, agent, { key: `who ${selected}`, value: selected });
  const which = choice("house", `${house} for the rule`, options(houseNames));
  const addOne = () => {
    chosen.more++;
    board.render();
  };
  const others = [
    name(`Other ${nouns.agent}`, agent),
    Array.from({ length: chosen.more }, (_, at) => name(`${agent} ${at + 3}`, "and", { required: false })),
    iconButton("more", `One more ${nouns.agent}`, addOne, { key: "more" }),
  ];
  const values = sharing.traits.flatMap(({ name, values }) =>
    values.map((value) => h("option", { value: JSON.stringify([name, value]) }, `${name}: ${value}`)),
  );
  const ticks = houseNames.map((value) => h("label", {}, h("input", { type: "checkbox", name: "house", value }), value));
  return {
    pinned: { before: who, words: "must get", after: which },
    forbidden: { before: who, words: "must not get", after: which },
    ...(sharing.possible && {
      together: { before: who, words: "must be with", after: others },
      apart: { before: who, words: "must not be with", after: others },
      wish: { before: who, words: "would like to be with", after: others[0] },
    }),
    ...(values.length > 0 && {
      unmixed: {
        words: `No ${nouns.house} mixes`,
        after: choice("trait", "Trait", options(sharing.traits.map(({ name }) => name))),
      },
      restricted: {
        before: choice("value", "Those with the trait", values),
        words: "can have only",
        after: h("div", { key: "ticks", class: "ticks", role: "group", "aria-label": capitalised(nouns.houses) }, ticks),
      },
    }),
    ...(sharing.possible && {
      minimums: {
        before: choice("house", `${house} with a minimum`, [h("option", { value: "" }, `Every ${nouns.house}`), options(houseNames)]),
        words: "if used, holds at least",
        after: amount("Minimum", "2"),
      },
    }),
    floor: { words: "Nobody’s value is below", after: amount("Floor", "") },
  };
}

/**
 * @param {Board} board
 * @param {string} kind
 * @param {FormData} typed
 */
function add(board, kind, typed) {
  const all = (/** @type {string} */ part) => typed.getAll(part).map(String);
  const agents = all("agent").flatMap((name) => (name.trim() ? knownName(board.model.agents, name) : []));
  if (kind === "wish") return board.send("add_wish", { agent: agents[0], named: agents[1] });
  const [trait, value] = typed.has("value") ? JSON.parse(all("value")[0]) : all("trait");
  const houses = all("house")[0] === "" ? board.model.houseNames : all("house");
  board.send("add_rule", { kind, agents, houses, trait, value, amount: all("amount")[0] });
}
