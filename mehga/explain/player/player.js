// Plays a trace: keeps the current step and the entry being asked about, and updates every panel.
import { chartFigure } from "./chart.js";
import { CodePanel } from "./code.js";
import { Controls, phasesOf } from "./controls.js";
import { CorrectionDialog } from "./correction.js";
import { diagramFigure } from "./diagram.js";
import { flowFigure } from "./flow.js";
import { GraphPanel } from "./graph.js";
import { groupsFigure } from "./groups.js";
import { html, replace, setAttribute } from "../../browser/dom.js";
import { rich, unformatted } from "./display.js";
import { listenForKeys } from "./keys.js";
import { lineupFigure } from "./lineup.js";
import { PANELS, Panels } from "./panels.js";
import { behindEntry, behindStep, combined, entryAt } from "./partial.js";
import { ShareDialog } from "./share.js";
import { STYLES } from "./styles.js";
import { TablePanel } from "./table.js";
import { TurnPanel } from "./turn.js";
import { unpack } from "./unpack.js";
import { ValuesPanel } from "./values.js";
import { WhyPanel } from "./why.js";

const FIGURES = {
  Flow: flowFigure,
  Groups: groupsFigure,
  Chart: chartFigure,
  Lineup: lineupFigure,
  Diagram: diagramFigure,
};
const NO_SPOTLIGHT = { within: null, ring: null, sides: [], ties: [] };
// At normal speed a step stays for as long as its sentence takes to read.
const PAUSE_MS = { least: 1200, perLetter: 30 };
// Pixels of type that the back row can read.
const LECTURE_TYPE = 20;

export class Player {
  step = 0;
  speed = 1;
  playing = false;
  lecture = false;
  yourTurn = false;
  onMove = () => {};
  // In Your turn, whether the step's question has been put aside.
  #dismissed = false;
  // The figure that a step brought with it.
  #passing = null;
  // The entries asked about since the step was reached, the latest last.
  #asked = [];
  // What Why explains in place of an entry: "terms", or a count.
  #aside = null;
  #stopped = new AbortController();
  #previewed = null;
  #timer;

  // Without `glossary`, Why stays away from the steps that have no table, until it is asked for.
  constructor(parent, packed, { glossary = true } = {}) {
    const { stage, trace, counterexamples } = unpack(packed);
    Object.assign(this, { stage, trace, glossary, phases: phasesOf(trace.steps) });
    this.graph = new GraphPanel(stage);
    [this.controls, this.table, this.why] = [Controls, TablePanel, WhyPanel].map((Panel) => new Panel(this));
    this.sentence = html("p", { class: "sentence", role: "status" });
    [this.code, this.values] = [new CodePanel(trace), new ValuesPanel(stage.values, stage.names)];
    this.turn = new TurnPanel({
      answered: () => this.#ask([]),
      dismiss: () => this.#dismiss(),
      next: () => this.#toQuestion(this.step + 1),
    });
    this.panels = new Panels((name) => {
      this.#show();
      this.#bringIntoView(name);
    });
    this.share = new ShareDialog(stage.latex);
    [this.counterexamples, this.correction] = [JSON.parse(counterexamples), new CorrectionDialog()];
    this.figureRow = html("div", { class: "figures" });
    const notes = [...trace.notes, stage.note].filter(Boolean).map((note) => [rich(note), " "]);
    this.element = html(
      "div",
      { class: "player", tabindex: -1, oncount: ({ detail }) => this.explain(detail) },
      html("div", { class: "top" }, this.controls.element, this.sentence),
      html(
        "div",
        { class: "panels" },
        html("div", { class: "side" }, this.graph.element, this.code.element, this.values.element),
        this.figureRow,
        html("div", { class: "work" }, this.table.element, this.why.element, this.turn.element),
      ),
      html("footer", {}, this.panels.element, notes.length > 0 && html("p", { class: "notes" }, notes)),
      this.share.element,
      this.correction.element,
      html("style", {}, STYLES),
    );
    parent.append(this.element);
    // Figures measure their text, so they are drawn once the player is on the page.
    this.figures = trace.figures.map((each) => this.#addFigure(each));
    listenForKeys(this, this.#stopped.signal);
    addEventListener("resize", () => this.lecture && this.#show(), { signal: this.#stopped.signal });
    this.#show();
  }

  get place() {
    return { step: this.step, yourTurn: this.yourTurn };
  }

  get question() {
    return (this.yourTurn && !this.#dismissed && this.trace.steps[this.step].question) || null;
  }

  // Only the steps on running time come after it.
  get answer() {
    return this.trace.steps.findLastIndex(({ phase }) => phase === "Answer");
  }

  // Changes whenever the panels get other widths.
  get layout() {
    return `${this.panels.shown} ${this.element.className}`;
  }

  open({ step, yourTurn }) {
    this.yourTurn = yourTurn && this.trace.steps.some((each) => each.question);
    this.seek(step);
  }

  toggleTurn() {
    this.open({ step: this.step, yourTurn: !this.yourTurn });
    if (!this.yourTurn) return;
    const ahead = this.trace.steps.slice(this.step).some((each) => each.question);
    this.#toQuestion(ahead ? this.step : 0);
  }

  openShare() {
    if (this.playing) this.togglePlay();
    this.share.open(this.element, this.place);
  }

  seek(step) {
    this.playing = false;
    this.#goTo(step);
  }

  phase() {
    return this.phases.findLastIndex(({ start }) => start <= this.step);
  }

  // Backwards, the start of the current phase comes first.
  skip(by) {
    const starts = this.phases.map(({ start }) => start);
    const target = by > 0 ? starts.find((at) => at > this.step) : starts.findLast((at) => at < this.step);
    this.seek(target ?? by * Infinity);
  }

  togglePlay() {
    this.playing = !this.playing;
    if (this.playing) this.#goTo(this.step + 1 < this.trace.steps.length ? this.step + 1 : 0);
    else this.#schedule();
  }

  setSpeed(speed) {
    this.speed = speed;
    this.#schedule();
  }

  inspect(ref) {
    this.#ask([ref]);
  }

  follow(ref) {
    this.#ask([...this.#asked, ref]);
  }

  goBack() {
    if (this.#aside) this.explain(null);
    else if (this.#asked.length) this.#ask(this.#asked.slice(0, -1));
  }

  preview(ref) {
    if (ref === this.#previewed) return;
    this.#previewed = ref;
    this.#showGraph(ref ?? this.#asked.at(-1));
  }

  explain(aside) {
    this.#aside = aside;
    this.playing = false;
    this.#show();
    this.#bringIntoView("Why");
  }

  // As a popover it lies above whatever the page around it has.
  toggleLecture() {
    this.lecture = this.element.classList.toggle("lecture");
    setAttribute(this.element, "popover", this.lecture ? "manual" : null);
    if (this.lecture) this.element.showPopover();
    this.element.focus({ preventScroll: true });
    this.#show();
  }

  toggleFullScreen() {
    if (document.fullscreenElement) document.exitFullscreen();
    else this.element.requestFullscreen();
  }

  destroy() {
    clearTimeout(this.#timer);
    this.#stopped.abort();
    this.element.remove();
  }

  #addFigure(each) {
    const frame = html("div", { class: "scroll", tabindex: 0, role: "group", "aria-label": each.title });
    const heading = html("header", {}, html("h2", {}, each.title));
    const element = html("section", { class: `panel figure is-${each.is.toLowerCase()}` }, heading, frame);
    this.figureRow.append(element);
    return { each, element, show: FIGURES[each.is](each, this, frame) };
  }

  #ask(refs) {
    const [last, hidden] = [refs.at(-1), this.question?.entry];
    // Asking why would give the answer away, so the hidden entry leads back to its question.
    this.#asked = hidden && last?.table === hidden.table && last.row === hidden.row ? [] : refs;
    this.playing = false;
    this.#aside = null;
    this.#show();
  }

  #toQuestion(from) {
    const next = this.trace.steps.findIndex((each, at) => at >= from && each.question);
    this.seek(next < 0 ? this.answer : next);
    if (this.question) this.turn.focus();
    else this.element.focus({ preventScroll: true });
  }

  #dismiss() {
    this.#dismissed = true;
    this.#ask([]);
    this.element.focus({ preventScroll: true });
  }

  #goTo(step) {
    const last = this.trace.steps.length - 1;
    this.step = Math.min(Math.max(step, 0), last);
    this.#dismissed = false;
    this.playing &&= this.step < last && this.step !== this.answer && this.element.isConnected && !this.question;
    this.#asked = [];
    this.#aside = null;
    this.#show();
    this.onMove();
  }

  #schedule() {
    clearTimeout(this.#timer);
    this.controls.show();
    // A screen reader could not keep up with playback.
    this.sentence.setAttribute("aria-live", this.playing ? "off" : "polite");
    if (!this.playing) return;
    const letters = unformatted(this.trace.steps[this.step].sentence).length;
    const pause = (PAUSE_MS.least + PAUSE_MS.perLetter * letters) / this.speed;
    this.#timer = setTimeout(() => this.#goTo(this.step + 1), pause);
  }

  // The step as it is shown. A question takes its place, with nothing that would give the answer away.
  #current() {
    const { question, trace, turn } = this;
    const step = trace.steps[this.step];
    if (!question) return step;
    const { prompt: sentence, table, entry } = question;
    const focus = entryAt(trace, entry).focus ?? trace.tables[table].focus;
    return { sentence, table, entry, focus, lines: step.lines, marks: turn.done && table !== entry.table };
  }

  #allocation(asked) {
    const { question, trace } = this;
    if (asked) return behindEntry(trace, asked);
    if (!question) return behindStep(trace, this.step);
    return this.turn.done ? behindEntry(trace, question.entry) : combined([question.drawing]);
  }

  #showGraph(asked) {
    const { trace } = this;
    const step = this.#current();
    const ref = asked ?? step.entry;
    const allocation = this.#allocation(asked);
    const ofEntry = entryAt(trace, ref)?.spotlight;
    const ofTable = trace.tables[ref?.table ?? step.table]?.spotlight;
    const spotlight = (!asked && step.spotlight) || ofEntry || ofTable || NO_SPOTLIGHT;
    this.graph.show(allocation, spotlight, this.lecture ? LECTURE_TYPE : 0);
    return { allocation, spotlight };
  }

  #showFigures(own, state) {
    if (own !== this.#passing?.each) {
      this.#passing?.element.remove();
      this.#passing = own && this.#addFigure(own);
    }
    for (const { element } of this.figures) element.hidden = Boolean(own);
    if (this.figureRow.hidden) return;
    for (const { show } of own ? [this.#passing] : this.figures) show(state);
  }

  #departure(correction) {
    const onclick = () => {
      if (this.playing) this.togglePlay();
      this.correction.open(this.counterexamples[correction]);
    };
    return correction && [" ", html("button", { type: "button", class: "departs", onclick }, "Not as printed: see why")];
  }

  #elementOf(name) {
    const { graph, table, why, code, values } = this;
    return { Graph: graph, Table: table, Why: why, Code: code, Values: values }[name]?.element ?? this.figureRow;
  }

  // Only a phone has panels below the screen.
  #bringIntoView(name) {
    this.#elementOf(name).scrollIntoView({ block: "nearest" });
  }

  // In large type there is room for three panels, so one that the step is about takes another's place.
  #showPanels(step, table) {
    const { question, lecture } = this;
    const asked = Boolean(this.#asked.length || this.#aside);
    const aboutFigure = !question && Boolean(step.figure || (step.table === null && step.focus !== null));
    const readsTable = question && question.table !== question.entry.table;
    this.panels.choose({
      wanted: {
        Graph: true,
        Figure: aboutFigure,
        Table: !(lecture && question) || readsTable,
        Why: !(lecture && aboutFigure) && (this.glossary || table !== null),
        Values: Boolean(question) && !(lecture && readsTable),
      },
      fixed: {
        Figure: step.figure || this.figures.length ? undefined : false,
        Table: table === null ? false : undefined,
        Why: question || asked ? true : undefined,
      },
    });
    for (const name of PANELS) this.#elementOf(name).hidden = !this.panels.shown.includes(name);
    this.turn.element.hidden = !question || asked;
    this.why.element.hidden ||= !this.turn.element.hidden;
    this.element.classList.toggle("asking", Boolean(question));
    // A hidden button keeps the focus until the next frame, and would swallow Space meanwhile.
    if (this.element.querySelector("[hidden] :focus")) this.element.focus({ preventScroll: true });
  }

  #show() {
    const { trace, question, turn } = this;
    turn.ask(question);
    const [step, asked] = [this.#current(), this.#asked.at(-1)];
    const ref = asked ?? step.entry;
    const [entry, table] = [entryAt(trace, ref), asked?.table ?? step.table];
    this.#previewed = null;
    if (this.told !== step.sentence)
      replace(this.sentence, html("span", {}, rich(step.sentence), this.#departure(step.correction)));
    this.told = step.sentence;
    this.#showPanels(step, table);
    const { allocation, spotlight } = this.#showGraph(asked);
    const aside = this.#aside ?? (asked ? null : step.aside);
    this.why.show(turn.element.hidden ? ref : null, { canGoBack: Boolean(asked || this.#aside), aside });
    this.#schedule();
    // These measure the page in order to scroll, so they come last.
    const focus = asked ? (entry?.focus ?? trace.tables[asked.table].focus ?? step.focus) : step.focus;
    this.#showFigures(step.figure ?? undefined, { step: this.step, focus, allocation, asked });
    const hidden = question?.amount && !turn.done ? entryAt(trace, question.entry) : null;
    const stars = asked ? [] : (step.stars ?? []);
    const marks = step.marks || (asked?.row === null && !question);
    this.table.show(table, entry, { marks, stars, hidden, starred: step.aside ? "counted" : "chosen" });
    this.code.show(step.lines);
    this.values.show([...(spotlight.ring?.agents ?? []), ...spotlight.ties.flat()]);
  }
}
