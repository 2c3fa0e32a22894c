// Text fields and pagers for the tables. Numbers travel as typed; the server reads them.
import { h, isComposing } from "../../../browser/dom.js";
import { iconButton } from "./icons.js";

let lastTypedIn;
addEventListener("beforeunload", (event) => {
  if (lastTypedIn?.isConnected && lastTypedIn.typing) event.preventDefault();
});

// Enter, Tab or leaving commits; Escape puts the old text back. Up and Down move along the column.
export function field(label, text, commit, { tag = "input", done, leave, ...attributes } = {}) {
  const settle = (input) => {
    const { typing } = input;
    input.typing = null;
    if (typing && input.value.trim() !== typing.text) typing.commit(input.value.trim());
    else input.value = text;
  };
  const onkeydown = (event) => {
    const input = event.target;
    const step = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (isComposing(event)) return;
    if (event.key === "Tab" && !event.shiftKey) return tabToNextField(event);
    if (event.key === "Escape") input.typing = null;
    else if (!step || tag !== "input" || (attributes.list && event.key !== "Enter")) return;
    event.preventDefault();
    settle(input);
    if (leave) leave();
    else enter((step && neighbour(input, step)) || input);
  };
  return h(tag, {
    text,
    "aria-label": label,
    autocomplete: "off",
    spellcheck: "false",
    onkeydown,
    // What is typed goes to the cell where typing began, even if rows shift meanwhile.
    oninput: (event) => {
      lastTypedIn = event.target;
      lastTypedIn.typing ??= { text, commit };
    },
    onfocus: (event) => tag === "input" && event.target.select(),
    // WebKit would put the caret where the click was, and what is typed would join the old text.
    onmousedown: (event) => {
      if (tag !== "input" || event.target.matches(":focus")) return;
      event.preventDefault();
      event.target.focus();
    },
    onblur: (event) => {
      // Not at once: a field also loses focus while the board is redrawing.
      const input = event.target;
      queueMicrotask(() => {
        if (input.typing) settle(input);
        done?.();
      });
    },
    ...attributes,
  });
}

function enter(input) {
  input.focus();
  input.select();
}

// Typing goes on after Tab, so in a table it passes over buttons, where the text would vanish and a space
// would remove a row. Shift+Tab still reaches those.
function tabToNextField(event) {
  const table = event.target.closest("table");
  if (!table) return;
  const fields = [...table.querySelectorAll("input")];
  const next =
    fields[fields.indexOf(event.target) + 1] ?? table.closest(".panel").querySelector(".foot button");
  if (!next) return;
  event.preventDefault();
  next.focus();
}

function neighbour(input, step) {
  const cell = input.closest("td, th");
  const row = cell?.closest("table").rows[cell.parentElement.rowIndex + step];
  return row?.cells[cell.cellIndex]?.querySelector("input");
}

export function pager(board, table) {
  const { first, size, total } = board.model.tables.pages[table];
  if (total <= size) return null;
  const called = board.data.nouns[table] ?? table;
  const turn = (to) => to >= 0 && to < total && board.send("turn", { table, to });
  const goTo = (text) => turn(Math.min(Math.max(Number.parseInt(text, 10), 1), total) - 1);
  const step = (name, label, to) =>
    iconButton(name, `${label} ${called}`, () => turn(to), {
      "aria-disabled": String(to < 0 || to >= total),
    });
  return h(
    "div",
    { key: table, class: "pager" },
    step("previous", "Earlier", first - size),
    called,
    field(`Show ${called} from number`, String(first + 1), goTo, { inputmode: "numeric" }),
    `to ${Math.min(first + size, total).toLocaleString("en")} of ${total.toLocaleString("en")}`,
    step("next", "Later", first + size),
  );
}

export function capitalised(words) {
  return words[0].toUpperCase() + words.slice(1);
}

export function dot(colour) {
  return h("i", { class: "dot", style: `background: ${colour ?? "var(--empty)"}` });
}

// `keys` are the rows' places among all pages, so that a field keeps the focus when the page turns to it.
export function list(headings, rows, keys = []) {
  const heading = (text) => h("th", { scope: "col" }, text);
  const remove = h("th", { scope: "col" }, h("span", { class: "unseen" }, "Remove"));
  return h(
    "table",
    { class: "list" },
    h("thead", {}, h("tr", {}, headings.map(heading), remove)),
    h(
      "tbody",
      {},
      rows.map((cells, row) =>
        h(
          "tr",
          { key: keys[row] },
          cells.map((content) => h("td", {}, content)),
        ),
      ),
    ),
  );
}

export function knownName(agents, typed) {
  const alike = agents.filter(({ name }) => name.toLowerCase() === typed.trim().toLowerCase());
  return alike.length === 1 ? alike[0].name : typed;
}

// A number with a button on either side. They step to whole numbers, and not below 0.
export function stepper(label, text, commit, [down, up]) {
  const [top, bottom = 1] = text.split("/").map(Number);
  const step = (name, title, to) =>
    iconButton(name, title, () => commit(String(Math.max(to, 0))), { tabindex: -1 });
  return h(
    "div",
    { class: "inline count" },
    step("less", down, Math.ceil(top / bottom) - 1),
    field(label, text, commit, { inputmode: "decimal" }),
    step("add", up, Math.floor(top / bottom) + 1),
  );
}
