// Why an entry has its value: what it means, its recurrence with numbers, and its candidates.
import { classes, html, replace } from "../../browser/dom.js";
import { abbreviate } from "./abbreviate.js";
import { figure, rich } from "./display.js";
import { behindEntry, combined, entryAt } from "./partial.js";
import { thumbnail } from "./thumbnail.js";

const KEYS = [
  ["Space", "play or pause"],
  ["← →", "step"],
  ["Shift ← →", "skip a phase"],
  ["Home End", "start, answer"],
  ["+ −", "speed"],
  ["↑ ↓", "move in a table"],
  ["T", "your turn"],
  ["1–6", "panels"],
  ["L", "lecture view"],
  ["S", "share this step"],
];

export class WhyPanel {
  constructor(player) {
    this.player = player;
    this.title = html("h2");
    this.back = html("button", { class: "link", onclick: () => player.goBack() }, "‹ Back");
    this.help = html("button", { class: "link", onclick: () => player.explain("terms") }, "Terms and keys");
    this.body = html("div", { class: "scroll", tabindex: 0, role: "group", "aria-label": "Explanation" });
    // Asking for the scroll position at each step would lay the page out an extra time.
    this.body.addEventListener("scroll", () => (this.scrolled = this.body.scrollTop > 0));
    const header = html("header", {}, this.title, this.back, this.help);
    this.element = html("section", { class: "panel why", "aria-label": "Why" }, header, this.body);
  }

  show(ref, { canGoBack, aside }) {
    const entry = entryAt(this.player.trace, ref);
    const hadFocus = this.element.matches(":focus-within");
    this.back.hidden = !canGoBack;
    this.help.hidden = !entry || Boolean(aside);
    if (aside?.working) {
      replace(this.title, `Why ${aside.text}?`);
      replace(
        this.body,
        aside.working.map((line) => html("p", { class: "working" }, rich(line))),
      );
    } else if (entry && !aside) {
      replace(this.title, `Why ${entry.value}?`);
      replace(this.body, this.#explanation(ref, entry));
    } else {
      replace(this.title, "How to read it");
      replace(this.body, this.#glossary());
    }
    if (this.scrolled) this.body.scrollTop = 0;
    if (hadFocus && (!this.element.matches(":focus-within") || this.element.querySelector("[hidden]:focus"))) {
      this.body.focus({ preventScroll: true });
    }
  }

  #glossary() {
    const { glossary, tables, source } = this.player.trace;
    const terms = glossary.map(([term, meaning]) => [html("dt", {}, term), html("dd", {}, meaning)]);
    return [
      html("dl", {}, terms, html("dt", {}, "Source"), html("dd", {}, source)),
      tables.length > 1 && html("p", { class: "reading" }, "Click any entry of a table, or an underlined count, to ask why."),
      html(
        "p",
        { class: "keys" },
        KEYS.map(([key, use]) => html("span", {}, html("kbd", {}, key), ` ${use}`)),
      ),
    ];
  }

  #explanation(ref, entry) {
    const { rule } = this.player.trace.tables[ref.table];
    const least = rule?.combine === "least";
    const worthATable = least ? rule.choices.length > 0 : entry.candidates.length > 0;
    const plainChoice = least && rule.operands.length === 1 && worthATable;
    return [
      html("p", { class: "reading" }, rich(entry.reading)),
      least && (plainChoice ? this.#minimum(entry) : this.#equation(ref, entry, rule)),
      worthATable && this.#candidates(entry, rule),
      entry.remark && html("p", { class: "remark" }, rich(entry.remark)),
      rule && html("p", { class: "formula" }, rule.formula),
    ];
  }

  // A term that comes from another entry leads there, and shows it on the graph when pointed at.
  #term(term, attributes, ...content) {
    const { player } = this;
    const { source } = term;
    if (!source || (source.row !== null && !entryAt(player.trace, source)))
      return html("span", attributes, content);
    const actions = {
      title: "Follow to where this comes from",
      onclick: () => player.follow(source),
      onpointermove: source.row !== null && (() => player.preview(source)),
      onpointerleave: () => player.preview(null),
    };
    return html("button", { ...attributes, ...actions }, content);
  }

  #minimum({ candidates, unlisted, value }) {
    if (candidates.length === 1 && !unlisted)
      return html("p", { class: "minimum" }, "The only candidate: ", html("b", {}, value));
    const totals = [...candidates.map(({ total }) => total), ...(unlisted ? ["…"] : [])];
    return html("p", { class: "minimum" }, `min(${totals.join(", ")}) = `, html("b", {}, value));
  }

  #equation(ref, entry, rule) {
    const tile = (label, picture, value) => [html("small", {}, label), picture, html("b", {}, value)];
    const picture = (source) => rule.pictured && this.#picture(ref, source);
    const terms = entry.candidates[0].terms.map((term, at) => [
      at > 0 && html("span", { class: "sign" }, rule.operands[at].sign),
      this.#term(term, { class: "tile" }, tile(rule.operands[at].label, picture(term.source), term.value)),
    ]);
    const total = html("span", { class: "tile total" }, tile("This entry", picture(ref), entry.value));
    return html(
      "div",
      {
        class: classes({
          equation: true,
          long: entry.value.length > 6,
          stacked: entry.value.length + entry.candidates[0].terms[0].value.length > 30,
        }),
      },
      terms,
      html("span", { class: "sign" }, "="),
      total,
    );
  }

  // With no source, the term is the ties in play at this table.
  #picture(ref, source) {
    const { trace, graph } = this.player;
    const lit = trace.tables[ref.table].spotlight.ties;
    if (!source) return thumbnail(graph, combined([entryAt(trace, ref).drawing]), lit, lit);
    const allocation = behindEntry(trace, source);
    const paid = graph.ties.filter((tie) => tie.every((agent) => allocation.holds.has(agent)));
    return thumbnail(graph, allocation, paid, lit);
  }

  #candidates(entry, rule) {
    const least = rule.combine === "least";
    const totalled = rule.operands.length > 1;
    const sums = (terms) =>
      terms.map((term, at) => [
        at > 0 && ` ${rule.operands[at].sign} `,
        this.#term(term, { class: "term" }, term.value),
      ]);
    const line = ({ cells, terms, total }, at) =>
      html(
        "tr",
        { class: classes({ winner: least && at === 0 }) },
        cells.map((cell) => html("td", {}, rich(cell))),
        html("td", { class: "value" }, sums(terms), totalled && [" = ", html("b", {}, total)]),
        least && html("td", { class: "verdict" }, at === 0 ? "wins" : total === entry.value && "equal"),
      );
    const more = `and ${figure(entry.unlisted)} more, none cheaper`;
    const total = [html("td", {}, "Together"), html("td", { class: "value" }, html("b", {}, entry.value))];
    const table = html(
      "table",
      { class: "candidates" },
      html(
        "tr",
        {},
        rule.choices.map((choice) => html("th", { scope: "col" }, rich(choice))),
        html("th", { scope: "col", class: "value" }, totalled ? "Total" : rule.operands[0].label),
      ),
      entry.candidates.map(line),
      entry.unlisted > 0 && html("tr", {}, html("td", { colspan: rule.choices.length + 2 }, more)),
      !least && html("tr", { class: "winner" }, total),
    );
    return abbreviate(table);
  }
}
