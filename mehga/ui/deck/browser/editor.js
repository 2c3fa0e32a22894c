// The Deck page. Edits show at once and reach the server through the outbox; the preview is the real player.
/** @import { Mount } from "../../../browser/types.js" */
/** @import { Operation } from "../../outbox.js" */
/** @import { Controls, Data, Slide } from "./types.js" */
import { h, html, patchChildren } from "../../../browser/dom.js";
import { download } from "../../../browser/download.js";
import { Host } from "../../learn/mount.js";
import { MyWork } from "../../my_work.js";
import { announceLeaving } from "../../navigation.js";
import { Outbox } from "../../outbox.js";
import { slideForm } from "./form.js";
import { slideList } from "./list.js";
import { start } from "./start.js";
import { toolbar } from "./toolbar.js";

const TYPING_PAUSE_MS = 350;
const outbox = new Outbox();
// These outlive a visit to another page.
const last = { key: "", index: 0, focus: "" };

/** @implements {Controls} */
class Editor {
  /** @type {Slide | undefined} */
  selected;
  /** @type {Mount<Data>} */
  #mount;
  #request = "";
  /** A refusal that needed no server. */
  #problem = "";
  #isFollowing = false;
  #myDecks = new MyWork();
  #toolbar = html("header");
  #alerts = html("div", { class: "alerts", role: "alert" });
  #start = html("div", { class: "start" });
  #list = html("div", { class: "list" });
  #preview = html("section", { class: "preview", "aria-label": "Preview" });
  #form = html("section", { class: "form", "aria-label": "The slide’s fields" });
  #workspace = html("div", { class: "workspace" }, this.#list, this.#preview, this.#form);
  #dialog = html("dialog", { "aria-label": "My decks" });
  #chooser = html("input", { type: "file", accept: ".json", hidden: true, onchange: () => this.#readFile() });
  #element = html("div", { class: "editor" }, this.#toolbar, this.#alerts, this.#start, this.#workspace, this.#dialog, this.#chooser);
  #host;

  /** @param {Mount<Data>} mount */
  constructor(mount) {
    this.#mount = mount;
    this.data = mount.data;
    mount.parentElement.append(this.#element);
    this.#myDecks.send = ({ action, ...details }) => {
      if (action === "open") this.#dialog.close();
      this.request(String(action), details);
    };
    const close = html("button", { type: "button", onclick: () => this.#dialog.close() }, "Close");
    this.#dialog.append(html("header", {}, html("h2", {}, "My decks"), close));
    // Slides listen on the document, and must not hear the keys that edit them.
    for (const part of [this.#toolbar, this.#list, this.#form, this.#dialog]) {
      part.addEventListener("keydown", (event) => event.stopPropagation());
    }
    this.#selectRemembered();
    this.#host = new Host(this.#forPlayer(this.selected?.address), this.#preview, (address) => this.#follow(address));
  }

  /** @param {Mount<Data>} mount */
  update(mount) {
    const { data, setStateValue } = mount;
    if (data.item !== this.#mount.data.item) Object.assign(last, { key: "", index: 0 });
    this.#mount = mount;
    if (this.#request && data.answered === this.#request) {
      this.#request = "";
      if (data.file) download(data.file.name, data.file.text);
      // Or a whole file would travel with every later message.
      setStateValue("request", null);
    }
    outbox.hear(data, setStateValue);
    if (data.focus && data.focus[1] !== last.focus) [last.key, last.focus] = data.focus;
    this.#myDecks.kinds = { deck: data.item };
    this.draw();
    this.#isFollowing = false;
    this.#host.update(this.#forPlayer(), this.selected?.address);
    this.#isFollowing = true;
  }

  /** Returns what undoes it. */
  listen() {
    const [listening, stop] = [new AbortController(), this.#myDecks.follow()];
    document.addEventListener("keydown", (event) => this.#press(event), { capture: true, signal: listening.signal });
    return () => {
      listening.abort();
      stop();
      if (this.#element.isConnected) return;
      this.#host.player.destroy();
      if (outbox.deliver === this.#mount.setStateValue) outbox.deliver = null;
    };
  }

  draw = () => {
    const before = { key: this.selected?.key, index: last.index, hadFocus: this.#list.matches(":has(li:focus)") };
    this.data = outbox.waiting.reduce(foreseen, this.#mount.data);
    this.#selectRemembered();
    const { item, problem, damage } = this.data;
    const alerts = [this.#problem || problem, ...damage.slice(0, 2), damage.length > 2 && "More slides are damaged, and marked in the list."];
    patchChildren(this.#toolbar, item ? toolbar(this) : []);
    patchChildren(this.#alerts, alerts.map((text) => text && h("p", {}, text)));
    patchChildren(this.#start, this.selected ? [] : start(this));
    patchChildren(this.#list, slideList(this));
    patchChildren(this.#form, this.selected ? slideForm(this, this.selected) : []);
    this.#workspace.hidden = !this.selected;
    const home = item ? this.#dialog : this.#element;
    if (this.#myDecks.element.parentNode !== home) home.append(this.#myDecks.element);
    /** @type {HTMLElement | null} */
    const row = this.#list.querySelector("[aria-selected=true]");
    if (before.hadFocus) row?.focus({ preventScroll: true });
    if (row && (before.key !== last.key || before.index !== last.index || !this.#isFollowing)) reveal(row);
  };

  /** @param {string} key */
  select = (key) => {
    last.key = key;
    this.#redraw();
  };

  /** @type {Controls["edit"]} */
  edit = (kind, details = {}) => {
    outbox.post(kind, details);
    this.#problem = "";
    this.#redraw();
  };

  /** @type {Controls["type"]} */
  type = (kind, details) => {
    const earlier = outbox.waiting.at(-1);
    const same = earlier?.kind === kind && earlier.with.key === details.key && earlier.with.name === details.name;
    if (same) outbox.waiting.pop();
    outbox.post(kind, details, TYPING_PAUSE_MS);
    this.draw();
  };

  /** @type {Controls["request"]} */
  request = (action, details = {}) => outbox.whenEmpty(() => this.#send(action, details));

  /** @type {Controls["leave"]} */
  leave = (action, details = {}) =>
    outbox.whenEmpty(() => {
      this.#send(action, details);
      announceLeaving();
    });

  present = () => void this.#host.player.toggleFullScreen();

  chooseFile = () => this.#chooser.click();

  showMyDecks = () => {
    this.#dialog.showModal();
    void this.#myDecks.refresh();
  };

  /**
   * @param {string} action
   * @param {object} details
   */
  #send(action, details) {
    [this.#problem, this.#request] = ["", String(Math.random())];
    this.#mount.setStateValue("request", { ...details, action, number: this.#request, visit: this.data.visit });
  }

  #redraw() {
    this.draw();
    if (this.selected) this.#host.player.go(this.selected.address);
  }

  /** The same slide, or else the one that has taken its place. */
  #selectRemembered() {
    const { slides } = this.data;
    this.selected = slides.find(({ key }) => key === last.key) ?? slides[last.index] ?? slides.at(-1);
    if (this.selected) Object.assign(last, { key: this.selected.key, index: slides.indexOf(this.selected) });
  }

  /** @param {string} address That of the slide which the player has turned to. */
  #follow(address) {
    const slide = this.#isFollowing && this.data.slides.find((each) => each.address === address);
    if (!slide) return;
    last.key = slide.key;
    this.draw();
  }

  /** @param {string | null} select */
  #forPlayer(select = null) {
    return { ...this.#mount, data: { ...this.#mount.data.player, examples: [], preview: true, select } };
  }

  #readFile() {
    const [file] = this.#chooser.files ?? [];
    const { bytes } = this.data.limits;
    const refuse = (/** @type {string} */ why) => {
      this.#problem = `“${file.name}” could not be opened. ${why}`;
      this.draw();
    };
    if (!file) return;
    const reader = new FileReader();
    reader.onload = () => this.request("read", { name: file.name, content: String(reader.result).split(",")[1] ?? "" });
    reader.onerror = () => refuse("The browser could not read it.");
    if (file.size > bytes) refuse(`It is too large; the limit is ${bytes >> 20} MB.`);
    else reader.readAsDataURL(file);
    this.#chooser.value = "";
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const [target, letter] = [/** @type {Element} */ (event.composedPath()[0]), event.key?.toLowerCase()];
    const isBusy = target.matches("input, textarea") || event.composedPath().includes(this.#preview) || document.fullscreenElement;
    if (isBusy || !(event.ctrlKey || event.metaKey) || !["z", "y"].includes(letter)) return;
    event.preventDefault();
    this.edit(letter === "y" || event.shiftKey ? "redo" : "undo");
  }
}

/**
 * The deck after an edit that the server has yet to confirm, as far as that can be told here.
 * @param {Data} data
 * @param {Operation} operation
 * @returns {Data}
 */
function foreseen(data, { kind, with: { key, name, value, to } }) {
  const slide = data.slides.find((each) => each.key === key);
  const others = data.slides.filter((each) => each !== slide);
  const undoable = { ...data, undo: data.undo ?? "" };
  if (kind === "rename") return { ...undoable, title: value };
  if (!slide) return data;
  if (kind === "delete") return { ...undoable, slides: others };
  if (kind === "move") return { ...undoable, slides: [...others.slice(0, to), slide, ...others.slice(to)] };
  if (kind !== "edit") return data;
  const edited = { ...slide, form: { ...slide.form, [name]: { ...slide.form[name], value } } };
  return { ...undoable, slides: data.slides.map((each) => (each === slide ? edited : each)) };
}

/**
 * Scrolls the list alone, and not the page.
 * @param {HTMLElement} row
 */
function reveal({ parentElement: list, offsetTop, offsetHeight }) {
  if (list) list.scrollTop = Math.min(offsetTop, Math.max(list.scrollTop, offsetTop + offsetHeight - list.clientHeight));
}

/** @type {WeakMap<ShadowRoot, Editor>} */
const editors = new WeakMap();

/** @param {Mount<Data>} mount */
export default function (mount) {
  const editor = editors.get(mount.parentElement) ?? new Editor(mount);
  editors.set(mount.parentElement, editor);
  editor.update(mount);
  return editor.listen();
}
