// Rules and the strengths of ties: the list of rules, those that clash, and the controls on the selection's card.
import { classes, h } from "../../../browser/dom.js";
import { capitalised, field, pager, stepper } from "./fields.js";
import { button, iconButton } from "./icons.js";
import { options, ruleForm } from "./rule_form.js";

/** @import { Board, Listed, Rule } from "./types.js" */
/** @typedef {{ ends: string[], strengths: string[] }} Tie */

const SIDES = /** @type {const} */ ([0, 1]);
const WORDS = { pin: "must get", forbid: "must not get" };

/** @type {(rule: Listed) => object} */
const partsOf = ({ kind, agents, houses, trait, value, amount }) => ({ kind, agents, houses, trait, value, amount });

/** @param {Board} board */
export function rulesView(board) {
  const [{ rules }, { nouns, sharing }] = [board.model.tables, board.data];
  /** @param {Listed} rule */
  const row = (rule) => {
    const isWish = rule.kind === "wish";
    const lift = () => (isWish ? board.send("drop_wish", { agent: rule.agents[0] }) : board.send("lift_rule", partsOf(rule)));
    return h(
      "li",
      { key: rule.text },
      h("span", {}, rule.text, rule.unmet && h("b", { class: "broken" }, isWish ? " · alone" : " · broken")),
      iconButton("remove", `${isWish ? "Drop" : "Lift"}: ${rule.text}`, lift),
    );
  };
  const offers = sharing.offered.map((rule) =>
    button("add", rule.text, () => board.send("add_rule", partsOf(rule)), { key: rule.text }),
  );
  const [wishes, musts] = [true, false].map((wish) => rules.filter(({ kind }) => (kind === "wish") === wish));
  const none = `No rules yet. Pin someone to one ${nouns.house}, or forbid them one.`;
  return {
    body: [
      musts.length > 0 && h("ul", { key: "rules", class: "sentences" }, musts.map(row)),
      !rules.length && h("p", { class: "aside" }, none),
      offers.length > 0 && h("div", { key: "offers", class: "offers" }, offers),
      wishes.length > 0 && [
        h("h4", { key: "heading" }, "Wishes, met where the rules allow"),
        h("ul", { key: "wishes", class: "sentences" }, wishes.map(row)),
      ],
    ],
    foot: [ruleForm(board), pager(board, "rules")],
  };
}

/**
 * The edit that was refused waits on the server, and is made as soon as a rule in its way is lifted.
 * @param {Board} board
 */
export function clashView(board) {
  const { clash, nouns } = board.data;
  if (!clash) return null;
  /** @param {Listed} rule */
  const row = (rule) => {
    const lift = () => board.send("lift_in_the_way", partsOf(rule));
    const action = button(null, "Lift", lift, { "aria-label": `Lift instead: ${rule.text}`, disabled: board.busy });
    return h("li", { key: rule.text }, h("span", {}, rule.text), rule.isNew ? h("span", { class: "aside" }, "new") : action);
  };
  const these = clash.rules.length > 1 ? "these rules cannot all hold" : "this rule cannot hold";
  return h(
    "section",
    { key: "clash", class: classes("clash", { refused: clash.what }), role: "alert" },
    h("b", {}, clash.what ? `Cannot ${clash.what}` : "No allocation keeps the rules"),
    h("p", {}, clash.rules.every(({ kind }) => kind === "pinned" || kind === "forbidden") ? clash.message : `With these ${nouns.agents} and places, ${these}:`),
    h("ul", { class: "sentences", tabindex: 0 }, clash.rules.map(row)),
    clash.what &&
      h(
        "div",
        { class: "inline" },
        h("span", { class: "aside" }, "Nothing has changed. Lifting one lets the edit go ahead."),
        button(null, "Leave it", () => board.send("give_up")),
      ),
  );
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
