// Hosts the deck player in the app. One player lives through Streamlit's reruns.
/** @import { Mount } from "../../browser/types.js" */
/** @import { Contents, Entry } from "../../deck/player/types.js" */
import { html } from "../../browser/dom.js";
import { addressed } from "../../deck/player/address.js";
import { DeckPlayer } from "../../deck/player/player.js";
import { announceLeaving } from "../navigation.js";

/**
 * @typedef {[label: string, href: string | undefined][]} Offered
 * @typedef {{ payload: string, note: string, actions: Offered, problem?: undefined } | { problem: string }} Reply
 * @typedef {{ name: string, contents: Contents, replies: Record<string, Reply>, examples: string[],
 *   preview: boolean, select: string | null, staying?: string[] }} Data
 */

// The slide on screen and the next. Those that the reader has passed over are not worth computing.
const MOST_WANTED = 2;
// The page's own margin below would make it scroll.
const FILLING = "height: max(24rem, 100dvh - 4.9rem); margin-bottom: -3rem";

/** @type {Map<string, string>} Where each deck was left, for a return from another page. */
const lastSeen = new Map();

export class Host {
  /** @type {Map<string, (payload: Promise<unknown>) => void>} */
  #wanted = new Map();
  /** @type {Map<string, Offered>} */
  #actions = new Map();
  #asking = 0;

  /**
   * @param {Mount<Data>} mount
   * @param {Element} [box] What the player fills, if not the window.
   * @param {(address: string) => void} [onSlide]
   */
  constructor(mount, box, onSlide) {
    this.mount = mount;
    const { name, contents, examples, preview, select } = mount.data;
    /** @param {{ key?: string, label?: string, example?: string }} action */
    const send = (action) => () => {
      this.mount.setTriggerValue("action", { ...action, place: addressed().place });
      if (!mount.data.staying?.includes(action.label ?? "")) announceLeaving();
    };
    const frame = box ?? mount.parentElement.appendChild(html("div", { style: FILLING }));
    this.player = new DeckPlayer(frame, {
      contents,
      preview,
      start: select ?? lastSeen.get(name),
      load: (entry) => this.#load(entry),
      actions: ({ key }) =>
        (this.#actions.get(key) ?? []).map(([label, href]) => ({ label, href, run: send({ key, label }) })),
      example: (example) => (examples.includes(example) ? { label: example, run: send({ example }) } : undefined),
      onSlide: ({ address }) => (onSlide ? onSlide(address) : lastSeen.set(name, address)),
    });
  }

  /**
   * @param {Mount<Data>} mount
   * @param {string} [address] The slide to show.
   */
  update(mount, address) {
    const [{ contents, replies, select }, before] = [mount.data, this.mount.data];
    this.mount = mount;
    for (const [key, reply] of Object.entries(replies)) {
      const waiting = this.#wanted.get(key);
      if (!waiting) continue;
      waiting(this.#payloadIn(key, reply));
      this.#wanted.delete(key);
      this.#ask();
    }
    this.player.update(contents, (select !== before.select && select) || address);
  }

  /**
   * @param {string} key
   * @param {Reply} reply
   */
  async #payloadIn(key, reply) {
    if (reply.problem !== undefined) throw new Error(reply.problem);
    this.#actions.set(key, reply.actions);
    return { ...JSON.parse(reply.payload), note: reply.note };
  }

  /** @param {Entry} entry */
  #load({ key }) {
    const reply = this.mount.data.replies[key];
    if (reply && reply.problem === undefined) return this.#payloadIn(key, reply);
    return new Promise((resolve) => {
      this.#wanted.set(key, resolve);
      for (const [old, waiting] of [...this.#wanted].slice(0, -MOST_WANTED)) {
        if (old === this.player.current?.key) continue;
        waiting(Promise.reject(new Error("It was passed over.")));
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
