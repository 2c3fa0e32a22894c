// Shows a deck, one slide at a time. It needs no server: its host says what the slides are, and loads each.
/** @import { Action, Contents, Controller, Entry, Host } from "./types.js" */
import { h, html, patchChildren, replace } from "../../browser/dom.js";
import { icon } from "../../browser/icons.js";
import { addressed, writeAddress } from "./address.js";
import { listOf, stripOf } from "./contents.js";
import controlsStyle from "./controls.css";
import { directionOf } from "./keys.js";
import { KINDS } from "./kinds.js";
import noteStyle from "./note.css";
import playerStyle from "./player.css";
import { Progress } from "./progress.js";

/** @type {(run?: () => void) => (event: MouseEvent) => unknown} A double click counts as one. */
const once = (run) => (event) => event.detail < 2 && run?.();

export class DeckPlayer {
  element = html("div", { class: "deck-player" });
  /** @type {Entry | undefined} */
  current;
  #host;
  #progress;
  #page = html("article", { tabindex: -1, "aria-labelledby": "title" });
  #bar = html("nav", { "aria-label": "Slides" });
  #list = html("dialog", { "aria-labelledby": "deck-title" });
  #announcement = html("p", { class: "unseen", role: "status" });
  #frame = html("div", { class: "frame" }, this.#page, this.#bar, this.#list, this.#announcement);
  /** @type {Controller} */
  #controller = {};
  /** @type {Action[]} */
  #actions = [];
  #path = location.pathname;
  #place = "";
  /** @type {Map<string, Promise<any>>} */
  #payloads = new Map();
  #listening = new AbortController();

  /**
   * @param {ParentNode} parent
   * @param {Host} host
   */
  constructor(parent, host) {
    this.#host = host;
    this.#progress = new Progress(!host.preview);
    const styles = html("style", {}, controlsStyle, playerStyle, noteStyle);
    this.element.attachShadow({ mode: "open" }).append(styles, this.#frame);
    parent.append(this.element);
    const { signal } = this.#listening;
    document.addEventListener("keydown", (event) => this.#press(event), { signal });
    document.addEventListener("fullscreenchange", () => this.#drawBar(), { signal });
    if (!host.preview) addEventListener("hashchange", (event) => this.#followAddress(event), { signal });
    this.#list.addEventListener("click", ({ target }) => target === this.#list && this.#list.close());
    const { address, place } = host.preview ? { address: "", place: "" } : addressed();
    const entry = this.#find(address);
    this.#show(entry ?? this.#find(host.start) ?? this.#slides[0], entry ? place : "");
  }

  /**
   * For a deck that is being edited. It stays on the same slide, or else at the same position.
   * @param {Contents} contents
   * @param {string} [address] The slide to show instead.
   */
  update(contents, address) {
    const [before, index] = [this.current, this.#index];
    this.#host = { ...this.#host, contents };
    const same = this.#slides.find(({ key, address }) => key === before?.key && address === before.address);
    const entry = this.#find(address) ?? same ?? this.#slides[index] ?? this.#slides.at(-1) ?? this.#slides[0];
    if (entry && entry === same) {
      this.current = entry;
      this.#drawBar();
      this.keepAddress();
    } else this.#show(entry, "");
  }

  /** @param {string} address */
  go(address) {
    const entry = this.#find(address);
    this.#list.close();
    if (!entry || entry === this.current) return;
    if (!this.#host.preview) writeAddress(entry.address, "", "pushState");
    const hadFocus = this.#page.matches(":focus-within");
    this.#show(entry, "");
    if (hadFocus) this.#page.focus({ preventScroll: true });
    this.#announcement.textContent = `Slide ${this.#index + 1} of ${this.#slides.length}: ${entry.title}`;
    if (this.element.getBoundingClientRect().top < 0) this.element.scrollIntoView();
  }

  /** Call it from a click or a key, or the browser refuses. */
  async toggleFullScreen() {
    if (this.#isFullScreen) return document.exitFullscreen();
    await this.element.requestFullscreen();
    this.#page.focus({ preventScroll: true });
  }

  /** For a host whose framework rewrites the address. */
  keepAddress() {
    const here = location.pathname === this.#path && !this.#host.preview;
    if (this.current && here) writeAddress(this.current.address, this.#place, "replaceState");
  }

  destroy() {
    this.#listening.abort();
    this.#controller.destroy?.();
    this.current = undefined;
    this.element.remove();
  }

  get #slides() {
    return this.#host.contents.slides;
  }

  get #index() {
    return this.current ? this.#slides.indexOf(this.current) : 0;
  }

  get #isFullScreen() {
    return this.element.matches(":fullscreen");
  }

  /** @param {string | undefined} address */
  #find(address) {
    return this.#slides.find((entry) => entry.address === address);
  }

  /** @param {number} direction */
  #step(direction) {
    this.go(this.#slides[this.#index + direction]?.address);
  }

  /** @param {HashChangeEvent} event Not `location`, which `keepAddress` may have put back meanwhile. */
  #followAddress({ newURL }) {
    const { address, place } = addressed(new URL(newURL).hash);
    const entry = this.#find(address);
    if (entry && entry === this.current && this.#controller.goTo) this.#controller.goTo((this.#place = place));
    else if (entry) this.#show(entry, place);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    if (this.#host.preview && !this.#isFullScreen && !event.composedPath().includes(this.element)) return;
    const direction = directionOf(event, Boolean(this.#controller.ownsArrows));
    if (!direction || !this.element.isConnected) return;
    event.preventDefault();
    if (!this.#controller[direction > 0 ? "advance" : "retreat"]?.()) this.#step(direction);
  }

  /** @param {Entry} entry */
  #load(entry) {
    const payload = this.#payloads.get(entry.key) ?? this.#host.load(entry);
    this.#payloads.set(entry.key, payload);
    payload.catch(() => this.#payloads.delete(entry.key));
    return payload;
  }

  /**
   * @param {Entry | undefined} entry
   * @param {string} place
   */
  async #show(entry, place) {
    this.#controller.destroy?.();
    [this.current, this.#place, this.#controller, this.#actions] = [entry, place, {}, []];
    this.#drawBar();
    if (!entry) return void replace(this.#page, html("p", { id: "title", class: "waiting" }, "No slides yet."));
    this.keepAddress();
    const note = html("div", { class: "note" });
    const body = html("div", { class: "body" }, html("p", { class: "waiting" }, "Preparing the slide…"));
    const section = entry.section && html("p", { class: "section" }, entry.section);
    replace(this.#page, html("header", {}, section, html("h2", { id: "title" }, entry.title), note), body);
    Object.assign(this.#page, { className: entry.kind, ariaBusy: "true", scrollTop: 0 });
    this.#host.onSlide?.(entry);
    const payload = await this.#load(entry).catch((error) => new Error(error.message));
    if (!this.#page.contains(body) || !this.current) return;
    this.#page.ariaBusy = "false";
    if (payload instanceof Error) {
      const again = html("button", { type: "button", onclick: () => this.#show(entry, place) }, "Try again");
      const message = html("p", { role: "alert" }, `This slide cannot be shown. ${payload.message}`);
      return void replace(body, html("div", { class: "problem" }, message, again));
    }
    if (payload.subtitle && payload.subtitle !== entry.title) note.before(html("p", { class: "subtitle" }, payload.subtitle));
    this.#fillNote(note, payload.note);
    this.#fillBody(replace(body), entry, payload);
    // The keyboard must be able to scroll a slide that has no control.
    this.#page.tabIndex = body.shadowRoot?.querySelector("button, input, [tabindex]") ? -1 : 0;
    this.#actions = this.#host.actions?.(entry, payload) ?? [];
    this.#drawBar();
    const following = this.#slides[this.#index + 1];
    if (following) this.#load(following);
  }

  /**
   * @param {HTMLElement} note
   * @param {string} markup From ../markdown.py, which lets no text become markup.
   */
  #fillNote(note, markup) {
    note.innerHTML = markup;
    for (const link of note.querySelectorAll("a")) {
      const [, scheme, name] = /^(#|example:)?(.*)/.exec(link.getAttribute("href") ?? "") ?? [];
      if (!scheme) {
        Object.assign(link, { target: "_blank", rel: "noreferrer" });
        continue;
      }
      /** @type {Partial<Action> | undefined} */
      const action = scheme === "#" ? this.#find(name) && { run: () => this.go(name) } : this.#host.example?.(name);
      const { href, run } = action ?? {};
      const attributes = href ? { href } : { type: "button", class: "link", onclick: run };
      link.replaceWith(html(href ? "a" : run ? "button" : "span", action ? attributes : {}, ...link.childNodes));
    }
    for (const wide of note.querySelectorAll("table, pre, div.math")) wide.setAttribute("tabindex", "0");
  }

  /**
   * @param {HTMLElement} body
   * @param {Entry} entry
   * @param {unknown} payload
   */
  #fillBody(body, { key, kind: name }, payload) {
    const kind = KINDS[name];
    if (!kind) return this.#progress.update(key, { done: true });
    const root = body.attachShadow({ mode: "open" });
    root.append(html("style", {}, controlsStyle, kind.styles));
    this.#controller =
      kind.show(root, payload, {
        place: this.#place,
        setPlace: (place) => {
          if (!body.isConnected) return;
          this.#place = place;
          this.keepAddress();
        },
        saved: this.#progress.of(key).state,
        save: (state, done) => {
          this.#progress.update(key, { state, ...(done && { done }) });
          this.#drawBar();
        },
        hideNote: (hidden) => void this.#page.querySelector(".note")?.classList.toggle("withheld", hidden),
        next: () => this.#step(1),
        isLast: this.#index === this.#slides.length - 1,
      }) ?? {};
  }

  get #reader() {
    return {
      current: this.current,
      isDone: (/** @type {Entry} */ entry) => Boolean(this.#progress.of(entry.key).done),
      go: (/** @type {Entry} */ entry) => this.go(entry.address),
    };
  }

  #drawBar() {
    const [index, count, full] = [this.#index, this.#slides.length, this.#isFullScreen];
    const { pending, ownsArrows } = this.#controller;
    const [onward, atEnd] = [pending || "Next slide", !pending && index >= count - 1];
    const onclick = () => (pending ? this.#controller.advance?.() : this.#step(1));
    /** @type {(label: string, name: Parameters<typeof icon>[0], run: () => void, more?: object) => any} */
    const tool = (label, name, onclick, more) =>
      h("button", { key: label, type: "button", class: "tool", title: label, "aria-label": label, onclick, ...more }, icon(name));
    patchChildren(this.#bar, [
      stripOf(this.#slides, this.#reader),
      h(
        "button",
        { type: "button", class: "tool contents", "aria-haspopup": "dialog", onclick: () => this.#openList() },
        icon("contents"),
        h("span", { class: "word" }, "Contents "),
        h("span", { class: "position" }, `${count && index + 1} / ${count}`),
      ),
      h(
        "div",
        { class: "actions" },
        this.#actions.map(({ label, href, download, run }) =>
          href ? h("a", { href, download }, label) : h("button", { type: "button", class: "link", onclick: once(run) }, label),
        ),
      ),
      document.fullscreenEnabled &&
        tool("Full screen", full ? "shrink" : "fit", () => this.toggleFullScreen(), { "aria-pressed": full }),
      tool("Previous slide", "previous", () => this.#step(-1), { "aria-disabled": index === 0 }),
      h(
        "button",
        { key: "next", type: "button", class: "tool primary", title: onward, "aria-label": onward, "aria-disabled": atEnd, onclick },
        // Where the arrows do something else, this is the way on.
        (pending || ownsArrows) && h("span", { class: "word" }, onward),
        icon("next"),
      ),
    ]);
  }

  #openList() {
    const reader = this.#reader;
    const startAgain = () => {
      this.#progress.forget(this.#slides.map(({ key }) => key));
      this.#list.close();
      this.#show(this.current, "");
    };
    const close = { type: "button", class: "tool", "aria-label": "Close", onclick: () => this.#list.close() };
    patchChildren(this.#list, [
      h(
        "div",
        { class: "sheet" },
        h("header", {}, h("h2", { id: "deck-title" }, this.#host.contents.title || "Contents"), h("button", close, icon("close"))),
        h("div", { class: "sections" }, listOf(this.#slides, reader)),
        this.#slides.some(reader.isDone) &&
          h("button", { type: "button", class: "link", onclick: startAgain }, "Clear my answers and ticks"),
      ),
    ]);
    this.#list.showModal();
    /** @type {HTMLElement | null} */ (this.#list.querySelector("[aria-current=true]"))?.focus();
  }
}
