// The board's state, and the component's entry point.
import { fillHousesPicture } from "./by_house.js";
import { canvasView } from "./canvas.js";
import { classes, h, patchChildren } from "../../../browser/dom.js";
import { canvasKey, historyKey, watchForms } from "./keyboard.js";
import { buildModel, nextAgentName } from "./model.js";
import { Outbox } from "../../outbox.js";
import { panelView } from "./panel.js";
import { afterSwaps, freeSpot, graphViewOf, rounded, showGraph } from "./picture.js";
import { clashView } from "./rules.js";
import { askNewcomer } from "./traits.js";
import { boxAround } from "../../../browser/camera.js";

const MS_A_LETTER = 70;
const NOTE_MS = { error: 12000, plain: 6000 };
// The room that the scene leaves around the agents (see mehga/picture/scene.py).
const SCENE_MARGINS = [100, 100];
const outbox = new Outbox(["select", "turn", "look", "ask", "picture", "give_up"]);
let lastNoteSeen = 0;

class Board {
  view = graphViewOf(this, (event) => canvasKey(this, event));
  camera = this.view.camera;
  chosenTool = "move";
  table = null;
  selected = null;
  houseOnCard = null;
  notes = [];
  cellsEdited = new Map();
  namesSeen = new Set();

  constructor(parent) {
    this.host = parent.host;
    this.root = parent.appendChild(document.createElement("div"));
    this.onKey = (event) => historyKey(this, event);
    document.addEventListener("keydown", this.onKey);
    // Streamlit drops a click on one of its widgets if another message follows it within moments.
    this.onClick = ({ target }) => {
      if (this.lookTimer) this.askForDetailSoon();
      if (target.closest?.(".st-key-masthead h1")) this.editTitle();
    };
    document.addEventListener("click", this.onClick, true);
    this.onBadge = ({ detail }) => this.showBadge(detail);
    document.addEventListener("mehga-badge", this.onBadge);
    watchForms(this.root);
  }

  close() {
    document.removeEventListener("keydown", this.onKey);
    document.removeEventListener("click", this.onClick, true);
    document.removeEventListener("mehga-badge", this.onBadge);
    clearTimeout(this.lookTimer);
  }

  editTitle() {
    this.table = "Story";
    this.render();
    this.find("[aria-label=Title]")?.focus();
  }

  // From ../badges.js, at a click and after each change to the instance.
  showBadge({ badge, asked }) {
    if (!badge && !this.badge) return;
    this.badge = badge;
    this.render();
    if (!asked || !badge) return;
    if (badge.groups.length && this.data.housesSvg) this.send("picture", { picture: "graph" });
    this.find(".canvas").scrollIntoView({ block: "nearest" });
  }

  get tool() {
    return this.data.trying ? "swap" : this.chosenTool;
  }

  get keys() {
    return (
      `Arrow keys select, and with Shift move. Space on two ${this.data.nouns.agents} ties or swaps. ` +
      "Enter renames, Delete removes, A adds, P pins, W asks why not."
    );
  }

  get busy() {
    return outbox.holdsEdits;
  }

  find(selector) {
    return this.root.querySelector(selector);
  }

  receive(data) {
    const before = this.data;
    const same = before?.sceneText === data.sceneText;
    this.data = { ...data, scene: same ? before.scene : JSON.parse(data.sceneText) };
    for (const name of data.names) this.namesSeen.add(name);
    const redrawn = before?.drawing !== data.drawing;
    if (redrawn) Object.assign(this, { selected: null, picked: null, asked: null, notes: [] });
    if (redrawn && before?.sharing.used !== data.sharing.used) this.table = null;
    if (data.tab === outbox.tab) this.showNotes(data.notes);
    // The list of rules that clash says it better.
    if (data.clash?.what) this.notes = this.notes.filter(({ text }) => text !== data.clash.message);
    const pointer = data.pointer?.token !== before?.pointer?.token && data.pointer;
    if (pointer) this.selected = pointer.agent === null ? null : { agent: pointer.agent };
    // Marks sized for a new view may need a little more or less room.
    const resized = String(before?.view) !== String(data.view) && !this.camera.steered && !this.view.dragging;
    // Prices lengthen the captions.
    const priced = String(before?.scene.paying?.cents) !== String(this.data.scene.paying?.cents) && !this.camera.steered;
    const foundSomeone = before?.question === "where" && data.question !== "where";
    this.render();
    if (redrawn || resized || priced || foundSomeone) this.camera.fit();
    // The row may only now have come: on another page of the table, or from behind a question.
    if (before?.explained?.name !== data.explained?.name || before?.question !== data.question)
      this.revealChosenRow();
    const sought = pointer || before?.question !== "where" || before.housesSvg;
    if (before && data.question === "where" && sought) this.showCircle(this.selected?.agent);
    if (!before) this.camera.measure();
  }

  showNotes(notes) {
    for (const note of notes.filter(({ number }) => number > lastNoteSeen)) {
      lastNoteSeen = note.number;
      // The latest takes the place of the one before, but a refusal is not hidden by mere news.
      this.notes = [...this.notes.filter(({ error }) => error && !note.error), note];
      setTimeout(
        () => {
          this.notes = this.notes.filter((other) => other !== note);
          this.renderSoon();
        },
        Math.max(NOTE_MS[note.error ? "error" : "plain"], MS_A_LETTER * note.text.length),
      );
    }
  }

  render() {
    cancelAnimationFrame(this.frame);
    const { data } = this;
    const scene = afterSwaps(data, outbox.waiting);
    this.model = buildModel({ ...data, scene }, outbox.waiting);
    if (!this.exists(this.selected)) this.selected = null;
    this.host.toggleAttribute("data-busy", this.busy);
    const note = ({ number, text, error }) =>
      h("p", { key: number, class: classes("note", { error }) }, text);
    const notes = h("div", { key: "notes", class: "notes", role: "log" }, this.notes.map(note));
    const look = { class: classes("board", { busy: this.busy, alone: data.question }) };
    const halves = [canvasView(this), !data.question && panelView(this)];
    patchChildren(this.root, [h("div", look, halves, clashView(this), notes)]);
    showGraph(this, scene);
    fillHousesPicture(this);
  }

  renderSoon() {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.render());
  }

  exists(thing) {
    if (!thing?.tie) return Boolean(this.model.agent(thing?.agent));
    const isIt = ({ a, b }) => thing.tie.includes(a.name) && thing.tie.includes(b.name);
    return this.model.ties.some(isIt) || this.model.arrows.some(isIt);
  }

  send(kind, details = {}) {
    outbox.post(kind, details);
    if (kind === "set_values") this.dropComplaintsAbout(JSON.stringify([details.agent, details.house]));
    this.render();
  }

  // Typing in a cell again answers the complaint about it. Those about other cells stay.
  dropComplaintsAbout(cell) {
    this.notes = this.notes.filter(({ number }) => number !== this.cellsEdited.get(cell));
    this.cellsEdited.set(cell, outbox.count);
  }

  chooseTool(tool) {
    this.chosenTool = tool;
    this.render();
  }

  select(thing) {
    const changed = JSON.stringify(thing ?? null) !== JSON.stringify(this.selected ?? null);
    this.selected = thing;
    if (changed) outbox.post("select", { name: thing?.agent ?? null, tie: thing?.tie ?? null });
    this.render();
    this.revealChosenRow();
  }

  revealChosenRow() {
    const [sheet, row] = [this.find(".sheet"), this.find("tr.chosen")];
    if (!row) return;
    const heading = sheet.querySelector("thead")?.offsetHeight ?? 0;
    const room = sheet.clientHeight - heading - row.offsetHeight;
    sheet.scrollTo({ top: row.offsetTop - heading - room / 2, behavior: "smooth" });
  }

  // The agent and their friends.
  circleOf(name) {
    return name && this.data.explained?.name === name
      ? new Set([name, ...this.data.explained.friends])
      : null;
  }

  showCircle(name) {
    const circle = this.circleOf(name);
    if (!circle) return this.camera.fit();
    this.camera.frame(boxAround(this.model.agents.filter((agent) => circle.has(agent.name))), [220, 120]);
  }

  addAgent(at = freeSpot(this), friend = null) {
    const { traits, wishes } = this.data.sharing;
    if (traits.length || wishes) return askNewcomer(this, { at: rounded(at), friend });
    // An undo on its way may bring back a name that is free just now.
    const unsure = outbox.waiting.some(({ kind }) => kind === "undo" || kind === "redo");
    const name = nextAgentName(
      this.model.agents.map((agent) => agent.name),
      unsure ? this.namesSeen : [],
    );
    this.send("add_agent", { name, at: rounded(at), friend });
  }

  remove(thing) {
    if (thing?.tie) this.send("disconnect", { first: thing.tie[0], second: thing.tie[1] });
    else if (thing) this.send("remove_agent", { name: thing.agent });
  }

  rename(name) {
    this.renaming = name;
    this.render();
    this.find(".rename").focus();
  }

  renameAgent(name, to) {
    if (this.selected?.agent === name && to && !this.model.agent(to)) this.selected = { agent: to };
    this.send("rename_agent", { name, to });
  }

  // Two agents are tied, or in Try it yourself they swap houses.
  pair(first, second) {
    this.send(this.data.trying ? "swap" : "connect", { first, second });
  }

  askForDetailSoon() {
    clearTimeout(this.lookTimer);
    this.lookTimer = setTimeout(() => this.askForDetail(), 250);
  }

  // The server sizes marks and thins labels for the room they have, so zooming in shows more.
  askForDetail() {
    this.lookTimer = null;
    const { camera, data } = this;
    const canvas = [camera.width, camera.height];
    const view = ["x", "y"].map((axis, side) => {
      const places = data.scene.nodes.map((node) => node[axis]);
      const zoomed = (Math.max(...places) - Math.min(...places)) * camera.zoom + SCENE_MARGINS[side];
      return Math.round(camera.steered ? Math.max(canvas[side], zoomed) : canvas[side]);
    });
    // Labels that come out too small matter more than room to spare.
    const close = view.every(
      (pixels, side) => pixels > 0.93 * data.view[side] && pixels < 1.15 * data.view[side],
    );
    if (close || String(view) === this.asked) return;
    this.asked = String(view);
    outbox.post("look", { canvas, view, drawing: data.drawing });
  }
}

export default function ({ parentElement, data, setStateValue }) {
  const board = (parentElement.board ??= new Board(parentElement));
  outbox.hear(data, setStateValue);
  board.receive(data);
  return () => {
    if (parentElement.isConnected) return;
    board.close();
    // A board elsewhere on the page may have taken over already.
    if (outbox.deliver === setStateValue) outbox.deliver = null;
  };
}
