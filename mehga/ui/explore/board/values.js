// The table of values: a row for each agent, a column for each house, and the held house coloured.
import { classes, h } from "../../../browser/dom.js";
import { dot, field, pager } from "./fields.js";
import { icon } from "../../../browser/icons.js";

const MOST_LEVEL_HEADINGS = 6;

export function valuesView(board) {
  const { houses, agents, agreed } = board.model.tables;
  const { agent, house } = board.data.nouns;
  const heading = ({ name, count, colour }) =>
    h(
      "th",
      { scope: "col", title: name },
      h(
        "span",
        { class: "house" },
        dot(colour),
        h("b", {}, name),
        count !== "1" && h("small", {}, `×${count}`),
      ),
    );
  const everyone =
    agreed && !board.data.trying && row(board, { name: null, values: agents[0]?.values ?? [] });
  return {
    body: h(
      "table",
      { class: classes("values", { upright: houses.length > MOST_LEVEL_HEADINGS }) },
      h("thead", {}, h("tr", {}, h("td", { class: "corner" }, "Worth to…"), houses.map(heading))),
      h(
        "tbody",
        {},
        everyone,
        agents.map((agent, index) => row(board, agent, index)),
      ),
    ),
    foot: [
      pager(board, "agents"),
      pager(board, "houses"),
      board.data.trying &&
        h("span", { class: "aside" }, `Or click a cell to give that ${house} to that ${agent}.`),
    ],
  };
}

function row(board, agent, key = "everyone") {
  const { name } = agent;
  const chosen = name !== null && board.selected?.agent === name;
  const select = () => board.select(chosen ? null : { agent: name });
  // Between rows of fields a name is no stop for Tab. The keyboard selects agents on the canvas.
  const tabindex = board.data.trying ? null : -1;
  const label = { type: "button", title: name, "aria-pressed": String(chosen), onclick: select, tabindex };
  return h(
    "tr",
    { key, class: classes("", { chosen, everyone: name === null }) },
    h("th", { scope: "row" }, name === null ? "Everyone" : h("button", label, name)),
    board.model.tables.houses.map((house, column) => cell(board, agent, house, agent.values[column] ?? "")),
  );
}

function cell(board, agent, house, value) {
  const held = agent.held === house.name;
  const place = { agent: agent.name, house: house.name };
  const look = {
    class: classes({ held, left: agent.left === house.name }),
    style:
      `min-width: ${Math.min(value.length, 14) + 2}ch;` +
      (held ? `--fill: ${house.colour}; --ink: ${house.ink}` : ""),
  };
  const rule = agent.rules?.find((each) => each.house === house.name)?.kind;
  const ruled = { pin: "pinned", forbid: "forbidden" }[rule];
  const marked = (control) => h("td", { class: ruled, title: ruled }, control, rule && icon(rule));
  look["aria-description"] = ruled;
  if (board.data.trying) {
    const label = `Give ${house.name} to ${agent.name}, worth ${value}`;
    const give = { type: "button", "aria-label": label, "aria-pressed": String(held), ...look };
    return marked(h("button", { ...give, onclick: () => board.send("give", place) }, value));
  }
  const write = (rows) => board.send("set_values", { ...place, rows });
  const label = `Value of ${house.name} to ${agent.name ?? "everyone"}`;
  const onpaste = (event) => pasteBlock(event, write);
  return marked(field(label, value, (text) => write([[text]]), { ...look, size: 1, onpaste }));
}

// Several cells copied from a spreadsheet fill the table from this cell on.
function pasteBlock(event, write) {
  const lines = event.clipboardData
    .getData("text")
    .replace(/[\r\n]+$/, "")
    .split(/\r\n?|\n/);
  const rows = lines.map((line) => line.split("\t"));
  if (rows.flat().length === 1) return;
  event.preventDefault();
  event.target.typing = null;
  write(rows);
}
