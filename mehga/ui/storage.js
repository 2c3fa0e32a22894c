// The browser's half of storage.py. Each tab keeps its own history, and a new tab starts from the latest.
/** @import { Mount } from "../browser/types.js" */
/** @import { Item } from "./storage_items.js" */
import { followDeck, openDeck, rememberDeck } from "./storage_deck.js";
import { app, changes } from "./storage_guard.js";
import { items, releasedRecords, seen } from "./storage_items.js";

/**
 * @typedef {object} Order
 * @property {"read" | "expect" | "write" | "keep"} task
 * @property {string} visit
 * @property {boolean} unread Whether the server has yet to hear what is stored.
 * @property {string} link The address's parameter for a share link.
 * @property {string | null} failure
 * @property {string} change
 * @property {string | null} history
 * @property {string | null} present The item that holds the present, if that is too long for the history.
 * @property {string | null} deck The item that is the open deck.
 * @property {Item[]} items
 * @property {Record<string, number>} receipts To report once the items are stored.
 * @typedef {Mount<Order>["setStateValue"]} Report
 */

const KEY = "mehga:history";
const FILES_KEY = "mehga:files";
const RELEASED_KEY = "mehga:work";
const LONGEST_REPLY = 24_000_000;
// Nothing says when a tab is closed for good, so what it had on the Data page is cleared after this long.
const FILES_LAST_MS = 7 * 24 * 3_600_000;

/** @type {{ found?: string, written?: string | null, released?: string | null, emptyFor?: string }} */
const last = {};
/** @type {(() => void) | undefined} */
let onReconnect;
/** @type {{ write: string | null, keep: { why: string, parent: ShadowRoot } | null }} */
const failures = { write: null, keep: null };
let addressIsStale = false;
let writing = Promise.resolve();

async function read() {
  let [held, released] = /** @type {(string | null)[]} */ ([null, null]);
  try {
    const own = [KEY, RELEASED_KEY].some((key) => sessionStorage.getItem(key) !== null);
    held = (own ? sessionStorage : localStorage).getItem(KEY);
    released = sessionStorage.getItem(RELEASED_KEY) ?? localStorage.getItem(RELEASED_KEY);
    const { history, present, revisions } = parsed(held);
    if (!own) seen.note(revisions ?? {});
    const item = present ? await items.get(present) : null;
    if (item) seen.note({ [item.id]: item.revision });
    Object.assign(last, { found: history, released });
    const old = released?.startsWith("shelf:") ? await releasedRecords.get(released) : released;
    const lost = Boolean((present && !item) || (released && old === null));
    const deck = await openDeck(LONGEST_REPLY - (item?.text ?? old ?? "").length);
    const beside = (item?.text ?? old ?? "") + (deck?.text ?? "");
    return { history, present: item?.text, released: old, lost, deck, files: await files(beside) };
  } catch {
    return { lost: (held ?? released) !== null };
  }
}

/**
 * @param {string | null} held
 * @returns {{ history?: string, present?: string, revisions?: Record<string, string> }}
 */
function parsed(held) {
  try {
    return JSON.parse(held ?? "{}");
  } catch {
    // The server will say what is wrong with it, and set it aside.
    return { history: held ?? undefined };
  }
}

/** @param {string} beside The other long texts of the reply. */
async function files(beside) {
  const id = sessionStorage.getItem(FILES_KEY);
  const item = id ? await items.get(id) : null;
  if (!item || item.text.length + beside.length > LONGEST_REPLY) return null;
  seen.note({ [item.id]: item.revision });
  return { id, text: item.text };
}

async function clearOldFiles() {
  for (const { id, kind, at = 0 } of await items.list()) {
    const isOld = kind === "files" && Date.now() - at > FILES_LAST_MS;
    if (isOld && id !== sessionStorage.getItem(FILES_KEY)) await items.remove(id);
  }
}

/** @param {Order} order */
async function write({ history, present, deck, items: given }) {
  const held = () => JSON.stringify({ history, present, revisions: seen.all() });
  // At once, since the page may be left before the database answers.
  if (history && !present) sessionStorage.setItem(KEY, held());
  await items.save(given);
  rememberDeck(deck);
  if (history === null) return "large";
  sessionStorage.setItem(KEY, held());
  // Merely reloading an old tab must not displace newer work from another.
  if (history !== (last.written ?? last.found)) localStorage.setItem(KEY, held());
  document.cookie = "mehga_saved=1; path=/; max-age=31536000; samesite=lax";
  last.written = history;
  if (last.released) await dropReleased(last.released);
  return null;
}

/** @param {string} released What an earlier release stored, which is now in My work or the history. */
async function dropReleased(released) {
  for (const storage of [sessionStorage, localStorage]) {
    if (storage.getItem(RELEASED_KEY) === released) storage.removeItem(RELEASED_KEY);
  }
  if (released.startsWith("shelf:")) await releasedRecords.remove(released);
  last.released = null;
}

/** @param {Order} order */
async function keep({ items: given }) {
  await items.save(given);
  for (const { id, kind } of given) if (kind === "files") sessionStorage.setItem(FILES_KEY, id);
  return null;
}

/** @param {unknown} error */
function cause(error) {
  return error instanceof DOMException && error.name === "QuotaExceededError" ? "full" : "blocked";
}

/**
 * Once a link's work is stored, neither a reload nor Back may open the link over later edits.
 * @param {string} parameter
 */
function dropLink(parameter) {
  const address = new URL(location.href);
  if (!address.searchParams.has(parameter)) return;
  address.searchParams.delete(parameter);
  address.hash = address.hash.split(`&${parameter}=`)[0].replace(/^#$/, "");
  history.replaceState(history.state, "", address);
  addressIsStale = true;
}

// Streamlit has its own copy of the address, which a restarted server would be given. Renewing that copy
// runs the page, so it waits until the connection breaks.
function renewAddress() {
  if (addressIsStale) dispatchEvent(new PopStateEvent("popstate"));
  addressIsStale = false;
}

// Streamlit reconnects without running the page. A restarted server would then spend the visitor's
// next click on bringing back their work, so it is made to do that at once.
if (app) {
  const follow = () => (app?.dataset.testConnectionState === "CONNECTED" ? onReconnect?.() : renewAddress());
  new MutationObserver(follow).observe(app, { attributeFilter: ["data-test-connection-state"] });
}

clearOldFiles().catch(() => {}); // The first write will report that storage is blocked.

/**
 * Whether the server must first hear what is stored. If it is not waiting, it need not hear of nothing.
 * @param {Order} order
 * @param {Report} report
 */
async function reportsSaved({ task, visit, link }, report) {
  if (last.emptyFor === visit) return false;
  const saved = await read();
  if (task !== "read" && !Object.values(saved).some(Boolean)) {
    last.emptyFor = visit;
    return false;
  }
  changes.settled = changes.announced;
  report("found", { visit, linked: location.hash.split(`&${link}=`)[1], ...saved });
  return true;
}

/**
 * @param {Order} order
 * @param {Report} report
 * @param {ShadowRoot} parent
 */
async function obey(order, report, parent) {
  if ((order.unread && (await reportsSaved(order, report))) || order.task === "expect") return;
  const why = await (order.task === "keep" ? keep : write)(order).catch(cause);
  // A page's item and the history are written apart, and the success of one must not hide the other's failure.
  if (order.task === "keep") failures.keep = why ? { why, parent } : null;
  else failures.write = why;
  const failure = failures.write ?? (failures.keep?.parent.isConnected ? failures.keep.why : null);
  if (failure !== order.failure) report("failure", { why: failure, at: Date.now() });
  if (order.task === "keep") return;
  changes.settled = order.change;
  dropLink(order.link);
  if (!why && Object.keys(order.receipts).length) report("stored", { ...order.receipts, "": Date.now() });
}

/** @param {Mount<Order>} mount */
export default function ({ data, setStateValue, parentElement }) {
  if (data.task === "expect" || data.task === "write") {
    onReconnect = () => setStateValue("reconnected", Date.now());
    followDeck((deck) => setStateValue("deck", { ...deck, visit: data.visit }));
    changes.announced = data.change;
  }
  changes.underWay++;
  writing = writing.then(() => obey(data, setStateValue, parentElement)).finally(() => changes.underWay--);
}
