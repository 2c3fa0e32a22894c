// The list of My work. It needs the server only to open an item, or to change the one that is open.
/** @import { Entry, Item } from "./storage_items.js" */
import { h, html, isComposing, patchChildren } from "../browser/dom.js";
import { ignoreSecondClicks } from "../browser/one_click.js";
import { items, news, seen } from "./storage_items.js";

const WHEN = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });
const WHERE =
  "Kept in this browser only, and gone if its site data is cleared. For a copy that travels, download its file.";
const EMPTY = "Nothing yet. Whatever you make, upload or edit is kept here by itself.";
const BLOCKED = "The browser’s storage is full or blocked, so that could not be done.";

export class MyWork {
  /** @type {Record<string, string | null>} The kinds to list, each with the item that is open. */
  kinds = {};
  /** @type {(request: Record<string, unknown>) => void} */
  send = () => {};
  /** @type {Entry[]} */
  #entries = [];
  /** @type {Map<string, Item>} They can be put back until the page is left. */
  #deleted = new Map();
  /** @type {string | null} */
  #renaming = null;
  #hasFailed = false;

  element = html("div", { class: "my-work" });

  constructor() {
    ignoreSecondClicks(this.element);
  }

  /** Follows the store until the function that this returns is called. */
  follow() {
    const refresh = () => void (this.element.offsetParent && this.refresh());
    news.addEventListener("change", refresh);
    refresh();
    return () => news.removeEventListener("change", refresh);
  }

  async refresh() {
    this.#entries = await items.list().catch(() => ((this.#hasFailed = true), []));
    for (const { id } of this.#entries) this.#deleted.delete(id);
    this.#draw();
  }

  #draw() {
    const all = [...this.#entries, ...this.#deleted.values()].filter(({ kind }) => kind in this.kinds);
    const rows = all.sort((a, b) => (b.at ?? 0) - (a.at ?? 0)).map((entry) => this.#row(entry));
    patchChildren(this.element, [
      rows.length ? h("ul", { "aria-label": "My work" }, rows) : h("p", { class: "empty" }, EMPTY),
      h("p", { key: "where", class: "where", role: "status" }, this.#hasFailed ? BLOCKED : WHERE),
    ]);
  }

  /** @param {Entry} entry */
  #row(entry) {
    const { id, name, about, at } = entry;
    const action = (/** @type {string} */ label, /** @type {() => unknown} */ act) => {
      const onclick = () => this.#attempt(act);
      return h("button", { type: "button", class: "action", "aria-label": `${label} ${name}`, onclick }, label);
    };
    const deleted = this.#deleted.get(id);
    if (deleted) {
      const undo = action("Put back", () => items.restore(deleted));
      return h("li", { key: id, class: "deleted" }, h("span", {}, `Deleted “${name}”`), h("div", {}, undo));
    }
    const isOpen = this.kinds[entry.kind] === id;
    const facts = [isOpen && "Open now", about, WHEN.format(at)].filter(Boolean).join(" · ");
    const onclick = () => this.#attempt(() => this.#open(id));
    const opener = h("button", { type: "button", class: "open", onclick }, h("b", {}, name), h("small", {}, facts));
    return h(
      "li",
      { key: id, "aria-current": isOpen || null },
      this.#renaming === id ? this.#nameField(entry) : opener,
      h(
        "div",
        {},
        action("Rename", () => this.#startRenaming(id)),
        action("Duplicate", () => items.duplicate(id)),
        action("Delete", () => this.#delete(entry)),
      ),
    );
  }

  /** @param {Entry} entry */
  #nameField({ id, kind, name }) {
    /** @param {string} typed */
    const finish = (typed) => {
      if (this.#renaming !== id) return;
      this.#renaming = null;
      const request = { action: "rename", kind, id, name: typed.trim() || name };
      if (request.name !== name && this.kinds[kind] === id) this.send(request);
      void this.#attempt(() => items.rename(id, request.name));
    };
    /** @param {KeyboardEvent & { target: HTMLInputElement }} event */
    const onkeydown = (event) => {
      if (isComposing(event) || !["Enter", "Escape"].includes(event.key)) return;
      event.preventDefault();
      finish(event.key === "Enter" ? event.target.value : name);
      event.target.closest("li")?.querySelector("button")?.focus();
    };
    const onblur = (/** @type {{ target: HTMLInputElement }} */ { target }) => finish(target.value);
    return h("input", { "aria-label": "Name", value: name, maxlength: 200, onkeydown, onblur });
  }

  /** @param {string} id */
  #startRenaming(id) {
    this.#renaming = id;
    this.#draw();
    const field = this.element.querySelector("input");
    field?.focus();
    field?.select();
  }

  /** @param {string} id */
  async #open(id) {
    const item = await items.get(id);
    if (!item) return this.refresh();
    if (this.kinds[item.kind] !== id) seen.note({ [id]: item.revision });
    return this.send({ action: "open", ...item });
  }

  /** @param {Entry} entry */
  async #delete({ id, kind }) {
    const item = await items.remove(id);
    if (item) this.#deleted.set(id, item);
    this.send({ action: "delete", kind, id });
  }

  /** @param {() => unknown} act */
  async #attempt(act) {
    try {
      await act();
      this.#hasFailed = false;
    } catch {
      this.#hasFailed = true;
    }
    await this.refresh();
  }
}
