// Hosts the deck player in the app. One player lives through Streamlit's reruns.
/** @import { Mount } from "../../browser/types.js" */
/** @import { Contents, Entry } from "../../deck/player/types.js" */
import { html } from "../../browser/dom.js";
import { DeckPlayer } from "../../deck/player/player.js";

/**
 * @typedef {[label: string, href: string | undefined][]} Offered
 * @typedef {{ payload: string, actions: Offered, problem?: undefined } | { problem: string }} Reply
 * @typedef {{ name: string, contents: Contents, replies: Record<string, Reply>, examples: string[],
 *   preview: boolean, select: string | null, height: string | null }} Data
 */

// The slide on screen and the next. Those that the reader has passed over are not worth computing.
const MOST_WANTED = 2;
// The page's own margin below would make it scroll.
const FILLING = "height: max(24rem, 100dvh - 4.9rem); margin-bottom: -3rem";

/** @type {Map<string, string>} Where each deck was left, for a return from another page. */
const lastSeen = new Map();

class Host {
  /** @type {Map<string, { resolve: (payload: unknown) => void, reject: (error: Error) => void }>} */
  #wanted = new Map();
  /** @type {Map<string, Offered>} */
  #actions = new Map();
  #frame = html("div");
  #asking = 0;

  /** @param {Mount<Data>} mount */
  constructor(mount) {
    this.mount = mount;
    const { name, contents, examples, preview, select } = mount.data;
    /** @param {object} action */
    const send = (action) => () => this.mount.setTriggerValue("action", action);
    mount.parentElement.append(this.#frame);
    this.player = new DeckPlayer(this.#frame, {
      contents,
      preview,
      start: select ?? lastSeen.get(name),
      load: (entry) => this.#load(entry),
      actions: ({ key }) =>
        (this.#actions.get(key) ?? []).map(([label, href]) => ({ label, href, run: send({ key, label }) })),
      example: (example) => (examples.includes(example) ? { label: example, run: send({ example }) } : undefined),
      onSlide: ({ address }) => lastSeen.set(name, address),
    });
  }

  /** @param {Mount<Data>} mount */
  update(mount) {
    const [{ contents, replies, select, height }, before] = [mount.data, this.mount.data];
    this.mount = mount;
    this.#frame.style.cssText = height ? `height: ${height}` : FILLING;
    for (const [key, reply] of Object.entries(replies)) {
      const waiting = this.#wanted.get(key);
      if (!waiting) continue;
      if (reply.problem === undefined) {
        this.#actions.set(key, reply.actions);
        waiting.resolve(JSON.parse(reply.payload));
      } else waiting.reject(new Error(reply.problem));
      this.#wanted.delete(key);
      this.#ask();
    }
    this.player.update(contents, (select !== before.select && select) || undefined);
  }

  /** @param {Entry} entry */
  #load({ key }) {
    return new Promise((resolve, reject) => {
      this.#wanted.set(key, { resolve, reject });
      for (const [old, waiting] of [...this.#wanted].slice(0, -MOST_WANTED)) {
        if (old === this.player.current?.key) continue;
        waiting.reject(new Error("It was passed over."));
        this.#wanted.delete(old);
      }
      this.#ask();
    });
  }

  // After a moment, so that the thanks for one slide and the request for the next are one message.
  #ask() {
    clearTimeout(this.#asking);
    this.#asking = window.setTimeout(() => {
      const current = this.player.current?.key;
      const keys = [...this.#wanted.keys()].sort((a, b) => Number(b === current) - Number(a === current));
      if (current) this.mount.setStateValue("wanted", keys);
    });
  }
}

/** @type {WeakMap<ShadowRoot, Host>} */
const hosts = new WeakMap();

/** @param {Mount<Data>} mount */
export default function (mount) {
  const host = hosts.get(mount.parentElement) ?? new Host(mount);
  hosts.set(mount.parentElement, host);
  host.update(mount);
  return () => {
    if (!mount.parentElement.isConnected) host.player.destroy();
  };
}
