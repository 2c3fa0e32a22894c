// Pins, bans and the strengths of ties: the Rules table, and the controls on the selection's card.
import { h } from "../../../browser/dom.js";
import { capitalised, field, knownName, list, pager, stepper } from "./fields.js";
import { button, icon, iconButton } from "./icons.js";

/** @import { Board, Rule } from "./types.js" */
/** @typedef {{ ends: string[], strengths: string[] }} Tie */

const SIDES = /** @type {const} */ ([0, 1]);
const WORDS = { pin: "must get", forbid: "must not get" };

/** @param {Board} board */
export function rulesView(board) {
  const [{ rules }, { nouns }] = [board.model.tables, board.data];
  const rows = rules.map(({ kind, agent, house }) => [
    agent,
    h("span", { class: "inline rule" }, icon(kind), WORDS[kind]),
    house,
    iconButton("remove", `Lift: ${agent} ${WORDS[kind]} ${house}`, () =>
      board.send("lift", { agent, house }),
    ),
  ]);
  const none = h(
    "p",
    { class: "aside" },
    `No rules yet. Pin someone to one ${nouns.house}, or forbid them one.`,
  );
  return {
    body: rows.length ? list([nouns.agent, "Rule", nouns.house].map(capitalised), rows) : none,
    foot: [form(board), pager(board, "rules")],
  };
}

/** @param {Board} board */
function form(board) {
  const { agents, houseNames } = board.model;
  /** @param {SubmitEvent} event */
  const onsubmit = (event) => {
    event.preventDefault();
    const typed = new FormData(/** @type {HTMLFormElement} */ (event.target));
    const agent = knownName(agents, String(typed.get("agent")));
    board.send(String(typed.get("kind")), { agent, house: typed.get("house") });
  };
  const [agent, house] = [board.data.nouns.agent, board.data.nouns.house].map(capitalised);
  const whose = `${agent} for the rule`;
  return h(
    "form",
    { class: "inline", autocomplete: "off", onsubmit },
    h("input", { name: "agent", list: "ruled", "aria-label": whose, placeholder: agent, required: true }),
    h(
      "datalist",
      { id: "ruled" },
      agents.map(({ name }) => h("option", { value: name })),
    ),
    h(
      "select",
      { name: "kind", "aria-label": "Rule" },
      Object.entries(WORDS).map(([value, words]) => h("option", { value }, words)),
    ),
    h("select", { name: "house", "aria-label": `${house} for the rule` }, options(houseNames)),
    button("add", "Add", null, { type: "submit", "aria-label": "Add rule" }),
  );
}

/**
 * @param {string[]} names
 * @param {string} [chosen]
 */
function options(names, chosen) {
  return names.map((name) => h("option", { key: name, value: name, selected: name === chosen }, name));
}

/**
 * A house to choose, at first their own, and what can be asked or ruled about it.
 * @param {Board} board
 * @param {{ name: string, held: string | null, rules: Rule[] }} selected
 */
export function agentControls(board, { name: agent, held, rules }) {
  const { houseNames } = board.model;
  const picked = board.houseOnCard?.agent === agent ? board.houseOnCard.house : "";
  const house = houseNames.includes(picked) ? picked : (held ?? houseNames[0]);
  /** @param {{ target: HTMLSelectElement }} event */
  const onchange = ({ target }) => {
    board.houseOnCard = { agent, house: target.value };
    board.render();
  };
  /** @type {(kind: Rule["kind"], label: string) => ReturnType<typeof button>} */
  const toggle = (kind, label) => {
    const set = rules.some((rule) => rule.kind === kind && rule.house === house);
    const press = () => {
      board.houseOnCard = { agent, house };
      board.send(set ? "lift" : kind, { agent, house });
    };
    return button(kind, label, press, {
      "aria-pressed": String(set),
      title: `${agent} ${WORDS[kind]} ${house}`,
    });
  };
  const ask = () => board.send("ask", { question: "why-not", house: house === held ? null : house });
  return h(
    "div",
    { class: "inline controls" },
    h(
      "select",
      { text: house, "aria-label": `${capitalised(board.data.nouns.house)} for ${agent}`, onchange },
      options(houseNames, house),
    ),
    toggle("pin", "Pin"),
    toggle("forbid", "Forbid"),
    button(null, "Why not?", ask),
  );
}

/**
 * @param {Board} board
 * @param {Tie} tie
 * @param {0 | 1} side
 */
function strength(board, { ends, strengths }, side) {
  const [agent, friend] = [ends[side], ends[1 - side]];
  /** @param {string} to */
  const set = (to) => board.send("set_strength", { agent, friend, to });
  return { label: `Strength from ${agent} to ${friend}`, text: strengths[side], set };
}

/**
 * @param {Board} board
 * @param {Tie} tie
 */
export function strengthFields(board, tie) {
  return SIDES.map((side) => {
    const { label, text, set } = strength(board, tie, side);
    return h("div", { class: "strength" }, field(label, text, set));
  });
}

/**
 * @param {Board} board
 * @param {Tie} tie
 */
export function tieControls(board, tie) {
  return SIDES.map((side) => {
    const { label, text, set } = strength(board, tie, side);
    return h(
      "div",
      { class: "inline controls" },
      h("span", { class: "what" }, `${tie.ends[side]}’s envy of ${tie.ends[1 - side]} counts`),
      stepper(label, text, set, [`Weaken: ${label}`, `Strengthen: ${label}`]),
    );
  });
}
