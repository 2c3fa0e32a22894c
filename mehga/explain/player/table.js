// The current table: paged, filtered, and with every value a button that asks why.
import { classes, html, replace } from "../../browser/dom.js";
import { abbreviate } from "./abbreviate.js";
import { figure, reveal, rich, unformatted } from "./display.js";
import { headings } from "./headings.js";

const PAGE = 20;
const MOST_ROOMY_LINES = 8;
const TYPE_SIZES = ["roomy", "", "brief", "tight"];

// A matrix has several entries on a line; any other table has one.
function linesOf(table) {
  if (table.lines) return table.lines;
  table.lines = [];
  for (const entry of table.entries) {
    const last = table.lines.at(-1);
    if (last && last.at(-1).column < entry.column && last[0].cells === entry.cells) last.push(entry);
    else table.lines.push([entry]);
  }
  return table.lines;
}

// Each comma-separated part of the filter must be found in one column, heading included.
function matches(table, line, filter, hidden) {
  const cells = [
    ...line[0].cells.map((cell, at) => [table.columns[at].label, cell]),
    ...line.map((entry) => [table.across[entry.column], entry === hidden ? "?" : entry.value]),
  ].map(([heading, cell]) => `${unformatted(heading)} ${unformatted(cell)}`.toLowerCase());
  const has = (cell, word) => (/^[\d.]+$/.test(word) ? cell.split(" ").includes(word) : cell.includes(word));
  return filter
    .toLowerCase()
    .split(",")
    .every((part) =>
      cells.some((cell) =>
        part
          .trim()
          .split(/\s+/)
          .every((word) => has(cell, word)),
      ),
    );
}

export class TablePanel {
  constructor(player) {
    this.player = player;
    this.sizes = new Map();
    this.title = html("h2");
    this.count = html("span");
    this.note = html("p", { class: "note" });
    this.filter = html("input", {
      type: "search",
      "aria-label": "Filter the table",
      title: "Type a column and what it should hold. Separate several with commas.",
      oninput: () => this.#turnTo(0),
    });
    const pager = (label, sign, by) =>
      html(
        "button",
        { "aria-label": label, title: label, onclick: () => this.#turnTo(this.page + by) },
        sign,
      );
    [this.earlier, this.later] = [pager("Previous page", "‹", -1), pager("Next page", "›", 1)];
    this.frame = html("div", { class: "scroll", onkeydown: (event) => this.#move(event) });
    this.element = html(
      "section",
      { class: "panel entries", "aria-label": "The table" },
      html("header", {}, this.title, this.filter),
      this.frame,
      this.note,
      html("footer", {}, this.count, this.earlier, this.later),
    );
  }

  // The entries in `stars` are starred, and with `marks` those of the answer. The `hidden` one shows no value.
  show(number, selected, { marks, stars, hidden, starred }) {
    const table = this.player.trace.tables[number];
    if (!table) return;
    if (table !== this.table) {
      this.filter.value = "";
      this.frame.scrollTop = 0;
      const example = [table.columns[0]?.label, table.entries[0]?.cells[0]].map(
        (text) => unformatted(text ?? "").split(" ")[0],
      );
      this.filter.placeholder = table.columns[0]?.group ? `Filter: ${example.join(" ")}` : "Filter";
    }
    Object.assign(this, { number, table, selected, marks, stars, hidden, starred });
    replace(this.note, rich(table.note));
    replace(this.title, rich(table.title));
    const place = () => this.#lines().findIndex((line) => line.includes(selected));
    if (selected && place() < 0 && table.entries.includes(selected)) this.filter.value = "";
    this.#turnTo(Math.floor(Math.max(place(), 0) / PAGE));
  }

  #lines() {
    const [lines, filter] = [linesOf(this.table), this.filter.value.trim()];
    return filter ? lines.filter((line) => matches(this.table, line, filter, this.hidden)) : lines;
  }

  #turnTo(page) {
    const hadFocus = this.frame.matches(":focus-within");
    const lines = this.#lines();
    const pages = Math.max(Math.ceil(lines.length / PAGE), 1);
    this.page = Math.min(Math.max(page, 0), pages - 1);
    const shown = lines.slice(this.page * PAGE, (this.page + 1) * PAGE);
    const head = headings(this.table.columns, this.table.across);
    replace(
      this.frame,
      html(
        "table",
        {},
        head,
        html(
          "tbody",
          {},
          shown.map((line) => this.#row(line)),
        ),
      ),
    );
    this.#fit();
    const current = this.frame.querySelector("[aria-pressed=true]");
    const tabStop = current ?? this.frame.querySelector("button");
    if (tabStop) tabStop.tabIndex = 0;
    if (hadFocus) tabStop?.focus({ preventScroll: true });
    if (current) reveal(this.frame, current, head.offsetHeight, current.closest("tr"));
    else this.frame.scrollTop = 0;
    this.earlier.hidden = this.later.hidden = pages === 1;
    replace(this.count, this.#tally(lines, pages));
  }

  // The largest type and the fullest names with which the table fits across; only a small matrix is
  // enlarged. Tables of one shape start from what the last one needed, which saves laying them out twice.
  #fit() {
    const { columns, across } = this.table;
    const small = across.length > 1 && linesOf(this.table).length <= MOST_ROOMY_LINES;
    const form = `${columns.length} ${across.length} ${small} ${innerWidth} ${this.player.layout}`;
    for (let size = this.sizes.get(form) ?? (small ? 0 : 1); size < TYPE_SIZES.length; size++) {
      this.sizes.set(form, size);
      this.frame.className = `scroll ${TYPE_SIZES[size]}`;
      abbreviate(this.frame, size < TYPE_SIZES.indexOf("brief") ? undefined : 0);
      if (this.frame.scrollWidth <= this.frame.clientWidth) return;
    }
    // The layout stays like this for the rest of the run, so that the panels hold still.
    const { classList } = this.player.element;
    if (classList.contains("wide-table")) return this.frame.classList.add("clipped");
    classList.add("wide-table");
    this.#fit();
  }

  #tally(lines, pages) {
    const { entries, size, working = [] } = this.table;
    const text = `${figure(size)} ${size === 1 ? "entry" : "entries"}`;
    const all = working.length ? rich({ is: "Strong", text, working }) : text;
    const parts = [entries.length < size ? [`${figure(entries.length)} of `, all, " kept"] : all];
    if (this.filter.value.trim()) parts.push(`${figure(lines.flat().length)} match`);
    if (entries.some((entry) => this.#isStarred(entry))) parts.push(`★ ${this.starred}`);
    if (pages > 1) parts.push(`page ${this.page + 1} of ${pages}`);
    return parts.map((part, at) => [at > 0 && " · ", part]);
  }

  #isStarred(entry) {
    return (this.marks && entry.marked) || this.stars.includes(entry.row);
  }

  #row(line) {
    const ask = (entry) => this.player.inspect({ table: this.number, row: entry.row });
    const value = (entry) =>
      entry &&
      html(
        "button",
        {
          class: classes({ marked: this.#isStarred(entry) }),
          tabindex: -1,
          title: "Why?",
          "aria-pressed": String(entry === this.selected),
          "aria-description": entry === this.hidden ? "Your turn" : unformatted(entry.reading),
          onclick: () => ask(entry),
        },
        entry === this.hidden ? "?" : entry.value,
      );
    const single = this.table.across.length === 1;
    return html(
      "tr",
      {
        class: classes({ single, selected: single && line[0] === this.selected }),
        onclick: single && ((event) => event.target.closest("button") || ask(line[0])),
      },
      line[0].cells.map((cell, at) =>
        html("td", { class: this.table.columns[at].counts && "count" }, rich(cell)),
      ),
      this.table.across.map((_, at) =>
        html("td", { class: "value" }, value(line.find((e) => e.column === at)) ?? "–"),
      ),
    );
  }

  // Up and down go through the entries, across pages.
  #move(event) {
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!by) return;
    event.preventDefault();
    const entries = this.#lines().flat();
    const next = entries[entries.includes(this.selected) ? entries.indexOf(this.selected) + by : 0];
    if (next) this.player.inspect({ table: this.number, row: next.row });
  }
}
