// Houses, agents, ties and the story, as tables and fields that work by keyboard alone.
import { h } from "../../../browser/dom.js";
import { capitalised, dot, field, knownName, list, pager, stepper } from "./fields.js";
import { button, iconButton } from "./icons.js";
import { nextNumbered } from "./model.js";
import { strengthFields } from "./rules.js";
import { addTraitButton, traitCells, traitHeadings } from "./traits.js";

const NOUNS = { agent: "One agent", agents: "Several agents", house: "One house", houses: "Several houses" };

function focusNewName(board) {
  board.find(".list tbody tr:last-child input")?.focus();
}

export function housesView(board) {
  const { tables, houseNames } = board.model;
  const { agent, house } = board.data.nouns;
  const rows = tables.houses.map(({ name, count, colour }) => {
    const setCount = (to) => board.send("set_count", { name, to: String(to) });
    return [
      h(
        "div",
        { class: "inline" },
        dot(colour),
        field(`Name of ${house} ${name}`, name, (to) => board.send("rename_house", { name, to })),
      ),
      stepper(`Count of ${name}`, count, setCount, [`One fewer ${name}`, `One more ${name}`]),
      iconButton("remove", `Remove ${house} ${name}`, () => board.send("remove_house", { name })),
    ];
  });
  const add = () => {
    board.send("add_house", {
      name: nextNumbered(`${capitalised(house)} `, new Set(houseNames), houseNames.length + 1),
    });
    focusNewName(board);
  };
  const spare = tables.spare
    ? `${tables.spare.toLocaleString("en")} to spare`
    : `Exactly one for each ${agent}`;
  const keys = tables.houses.map(({ name }) => houseNames.indexOf(name));
  return {
    body: list([capitalised(house), "How many"], rows, keys),
    foot: [button("add", `Add ${house}`, add), h("span", { class: "aside" }, spare), pager(board, "houses")],
  };
}

export function agentsView(board) {
  const noun = board.data.nouns.agent;
  const rows = board.model.tables.agents.map(({ name, held, traits }) => [
    field(`Name of ${noun} ${name}`, name, (to) => board.renameAgent(name, to)),
    ...traitCells(board, { name, traits }),
    !board.data.sharing.traits.length && h("span", { class: "aside" }, held),
    iconButton("remove", `Remove ${noun} ${name}`, () => board.remove({ agent: name })),
  ]);
  const add = () => {
    board.addAgent();
    if (board.busy) focusNewName(board);
  };
  const [{ agents, tables }, traits] = [board.model, traitHeadings(board)];
  const keys = tables.agents.map(({ name }) => agents.findIndex((agent) => agent.name === name));
  return {
    body: list([capitalised(noun), ...traits, traits.length ? "" : "Gets"], rows, keys),
    foot: [button("add", `New ${noun}`, add), addTraitButton(board), pager(board, "agents")],
  };
}

export function tiesView(board) {
  const { tables, agents } = board.model;
  const noun = board.data.nouns.agent;
  const rows = tables.ties.map((tie) => [
    ...tie.ends,
    ...strengthFields(board, tie),
    iconButton("remove", `Remove the tie between ${tie.ends.join(" and ")}`, () =>
      board.remove({ tie: tie.ends }),
    ),
  ]);
  const end = (name, label) =>
    h("input", { name, list: "agent-names", "aria-label": label, placeholder: label, required: true });
  const onsubmit = (event) => {
    event.preventDefault();
    const [first, second] = [...new FormData(event.target).values()].map((typed) => knownName(agents, typed));
    if (board.model.agent(first) && board.model.agent(second)) event.target.reset();
    event.target.elements[0].focus();
    board.send("connect", { first, second });
  };
  const form = h(
    "form",
    { class: "inline", autocomplete: "off", onsubmit },
    end("first", `First ${noun}`),
    end("second", `Second ${noun}`),
    button("add", "Add tie", null, { type: "submit" }),
    h(
      "datalist",
      { id: "agent-names" },
      agents.map(({ name }) => h("option", { value: name })),
    ),
  );
  const complete = 2 * tables.pages.ties.total >= agents.length * (agents.length - 1);
  const everyone = button("graph", "Everyone knows everyone", () => board.send("connect_everyone"));
  const none = h("p", { class: "aside" }, "No ties yet. Without them nobody sees, or envies, anybody.");
  const key = `Strength multiplies the first ${noun}’s envy, and Back the second’s. A 0 makes the tie one-way.`;
  return {
    body: rows.length
      ? [list(["Between", "And", "Strength", "Back"], rows), h("p", { class: "aside" }, key)]
      : none,
    foot: [form, !complete && everyone, pager(board, "ties")],
  };
}

export function storyView(board) {
  const { story } = board.model;
  const part = (name, label, more) =>
    h(
      "label",
      {},
      label,
      field(
        label,
        story[name],
        (text) => board.send("describe", { ...board.model.story, [name]: text }),
        more,
      ),
    );
  const noun = ([role, label]) =>
    h(
      "label",
      {},
      label,
      field(label, board.data.nouns[role], (to) => board.send("set_noun", { role, to })),
    );
  return {
    body: h(
      "div",
      { class: "story" },
      part("title", "Title"),
      part("description", "Story", { tag: "textarea" }),
      h("div", { class: "nouns" }, Object.entries(NOUNS).map(noun)),
      h(
        "p",
        { class: "aside" },
        "Explore, Present and the report use these words, such as students and rooms.",
      ),
    ),
    foot: [],
  };
}
