// Numbered operations, sent again and again until the server acknowledges them.
// An outbox belongs to the browser tab, so it outlives its component and a restart of the server.

/** @typedef {{ number: number, kind: string, with: any }} Operation */
/** @typedef {(name: string, value: unknown) => void} Deliver */

const RESEND_MS = 2000;

export class Outbox {
  tab = crypto.getRandomValues(new Uint32Array(2)).join("-");
  /** @type {Operation[]} */
  waiting = [];
  count = 0;
  /** @type {Deliver | null} */
  deliver = null;
  /** @type {string | null} */
  #visit = null;
  /** @type {(() => void) | null} */
  #afterwards = null;
  #passing;
  #timer = 0;

  /** @param {string[]} passing The kinds of operation that nobody would miss. */
  constructor(passing = []) {
    this.#passing = passing;
    setInterval(() => this.#resend(), RESEND_MS);
    document.addEventListener("click", (event) => this.#holdPageLink(event), true);
    addEventListener("beforeunload", (event) => this.holdsEdits && event.preventDefault());
  }

  get holdsEdits() {
    return this.waiting.some(({ kind }) => !this.#passing.includes(kind));
  }

  /**
   * @param {string} kind
   * @param {object} details
   * @param {number} pause The milliseconds to wait for more, as between keystrokes.
   */
  post(kind, details, pause = 0) {
    this.waiting.push({ number: ++this.count, kind, with: details });
    clearTimeout(this.#timer);
    if (pause) this.#timer = window.setTimeout(() => this.#flush(), pause);
    else this.#flush();
  }

  /** @param {() => void} act Done once the server has all that was posted. */
  whenEmpty(act) {
    if (!this.waiting.length) return act();
    this.#afterwards = act;
    this.#flush();
  }

  /**
   * @param {{ visit: string, tab: string, done: number }} data
   * @param {Deliver} deliver
   */
  hear(data, deliver) {
    const reconnected = data.visit !== this.#visit || !this.deliver;
    [this.#visit, this.deliver] = [data.visit, deliver];
    if (data.tab === this.tab) this.waiting = this.waiting.filter(({ number }) => number > data.done);
    if (this.waiting.length) {
      if (reconnected) this.#flush();
      return;
    }
    const act = this.#afterwards;
    this.#afterwards = null;
    act?.();
  }

  #flush() {
    clearTimeout(this.#timer);
    this.deliver?.("batch", { visit: this.#visit, tab: this.tab, operations: [...this.waiting] });
  }

  /**
   * Leaving the page would drop what Streamlit has not yet delivered, so a page link waits its turn.
   * @param {MouseEvent} event
   */
  #holdPageLink(event) {
    const link = event.target instanceof Element && event.target.closest("a[data-testid$='NavLink']");
    if (!(link instanceof HTMLElement && this.deliver && this.holdsEdits)) return;
    event.preventDefault();
    event.stopPropagation();
    this.whenEmpty(() => link.click());
  }

  // Streamlit reconnects in silence, and forgets what it was sending when the connection broke.
  #resend() {
    /** @type {HTMLElement | null} */
    const app = document.querySelector("[data-testid=stApp]");
    const { testConnectionState = "CONNECTED", testScriptState } = app?.dataset ?? {};
    if (this.waiting.length && testConnectionState === "CONNECTED" && testScriptState !== "running") this.#flush();
  }
}
