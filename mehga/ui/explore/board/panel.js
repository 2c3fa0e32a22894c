// The right half of the board: the tables, and a card about whatever is selected.
import { classes, h } from "../../../browser/dom.js";
import { capitalised, dot } from "./fields.js";
import { iconButton } from "./icons.js";
import { agentsView, housesView, storyView, tiesView } from "./lists.js";
import { agentControls, rulesView, tieControls } from "./rules.js";
import { valuesView } from "./values.js";

const VIEWS = {
  Values: valuesView,
  Houses: housesView,
  Agents: agentsView,
  Ties: tiesView,
  Rules: rulesView,
  Story: storyView,
};

export function panelView(board) {
  const names = board.data.trying ? ["Values"] : Object.keys(VIEWS);
  board.table ??= board.data.sharing.used ? "Rules" : "Values";
  const open = names.includes(board.table) ? board.table : names[0];
  const { body, foot } = VIEWS[open](board);
  return h(
    "section",
    { class: "panel", "aria-label": "Tables" },
    h(
      "div",
      { class: "tabs", role: "tablist" },
      names.map((name) => tab(board, name, names, open)),
    ),
    h("div", { key: open, class: "sheet", role: "tabpanel", "aria-label": titleOf(board, open) }, body),
    h("div", { key: `under ${open}`, class: "foot" }, foot),
    h("div", { key: "card", class: "card", role: "status" }, card(board)),
  );
}

function tab(board, name, names, open) {
  const show = (table) => {
    board.table = table;
    board.render();
    board.find("[role=tab][aria-selected=true]").focus();
  };
  const onkeydown = (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (step) show(names.at((names.indexOf(name) + step) % names.length));
  };
  const state = { "aria-selected": String(name === open), tabindex: name === open ? 0 : -1 };
  return h(
    "button",
    { type: "button", role: "tab", ...state, onclick: () => show(name), onkeydown },
    titleOf(board, name),
  );
}

function titleOf({ data }, name) {
  return capitalised(data.nouns[name.toLowerCase()] ?? name);
}

function card(board) {
  const { selected, model, data } = board;
  if (!selected)
    return h(
      "p",
      { class: "aside" },
      `Select any ${data.nouns.agent} to see the allocation through their eyes${data.trying ? "" : ", or to pin them"}.`,
    );
  const agent = model.agent(selected.agent);
  const sentences = agent ? explanation(data, agent) : tieSentences(model, selected.tie);
  return [
    h(
      "header",
      {},
      agent && dot(agent.node?.fill),
      h("b", {}, agent?.name ?? selected.tie.join(" and ")),
      !data.trying && [
        agent && iconButton("draw", "Rename", () => board.rename(agent.name)),
        iconButton("remove", "Remove", () => board.remove(selected)),
      ],
      iconButton("close", "Close", () => board.select(null)),
    ),
    h("p", { class: classes("explanation", { short: !agent }), tabindex: 0 }, sentences.join(" ")),
    !data.trying && controls(board, agent),
  ];
}

// They appear once the server has heard of the selection, and has said what applies to it.
function controls(board, agent) {
  const [{ explained }, { selectedTie }] = [board.data, board.model];
  if (agent)
    return explained?.name === agent.name ? agentControls(board, explained) : h("div", { class: "controls" });
  const known = selectedTie?.ends.every((end) => board.selected.tie.includes(end));
  return known ? tieControls(board, selectedTie) : [0, 1].map(() => h("div", { class: "controls" }));
}

function explanation({ explained }, agent) {
  return explained?.name === agent.name ? explained.sentences : [agent.node?.hover ?? ""];
}

function tieSentences(model, ends) {
  const isIt = ({ a, b, mark }) => mark && ends.includes(a.name) && ends.includes(b.name);
  const arrows = model.arrows.filter(isIt);
  return (arrows.length ? arrows : model.ties.filter(isIt)).map(({ mark }) => mark.hover);
}
