// What a student has solved. It stays in this browser, under one key of localStorage.

/** @typedef {{ topic: string, level: number, seed: number }} Address */
/**
 * `done` has, for each "topic/level", what became of each seed.
 * @typedef {{ version: 1, last?: Address, done: Record<string, Record<string, "solved" | "revealed">> }} Stored
 */

const KEY = "mehga:practice";

export class Progress {
  /** @type {Stored} Serves for the visit where storage is refused, or holds a newer version. */
  #stored = { version: 1, done: {} };

  get last() {
    return this.#read().last;
  }

  /** @param {{ topic: string, level: number }} group */
  solved(group) {
    return Object.values(this.#seeds(group)).filter((outcome) => outcome === "solved").length;
  }

  /**
   * The first exercise from this one on that is not done yet, or this one if all are.
   * @param {Address} address
   * @param {number} mostSeed
   * @returns {Address}
   */
  firstOpen({ topic, level, seed }, mostSeed) {
    const seeds = this.#seeds({ topic, level });
    let open = seed > mostSeed ? 1 : seed;
    for (let tried = 0; seeds[open] && tried < mostSeed; tried++) open = (open % mostSeed) + 1;
    return { topic, level, seed: open };
  }

  /** @param {Address} address */
  visit(address) {
    this.#write({ ...this.#read(), last: address });
  }

  /**
   * The first outcome stands: copying a revealed answer solves nothing.
   * @param {Address} address
   * @param {"solved" | "revealed"} outcome
   */
  finish(address, outcome) {
    const stored = this.#read();
    const seeds = { [address.seed]: outcome, ...this.#seeds(address) };
    this.#write({ ...stored, done: { ...stored.done, [`${address.topic}/${address.level}`]: seeds } });
  }

  clear() {
    this.#write({ version: 1, done: {} });
  }

  /** @param {{ topic: string, level: number }} group */
  #seeds({ topic, level }) {
    return this.#read().done[`${topic}/${level}`] ?? {};
  }

  /** Afresh each time, since another tab may have written. */
  #read() {
    const found = load();
    if (found?.version === 1 && found.done) this.#stored = found;
    return this.#stored;
  }

  /** @param {Stored} stored */
  #write(stored) {
    this.#stored = stored;
    if (load()?.version > 1) return;
    try {
      localStorage.setItem(KEY, JSON.stringify(stored));
    } catch {
      // Storage is full or switched off.
    }
  }
}

function load() {
  try {
    return JSON.parse(localStorage.getItem(KEY) ?? "null");
  } catch {
    return null;
  }
}
