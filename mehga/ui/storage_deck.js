// Which deck of My work is open. Each tab has its own, a new tab starts with the latest, and tabs with the
// same deck follow each other's changes.
/** @import { Item } from "./storage_items.js" */
import { items, seen } from "./storage_items.js";

const KEY = "mehga:deck";

/** @type {((deck: Item) => void) | undefined} */
let follower;

/** In localStorage the revision comes after the id, so that each change is an event in the other tabs. */
const idIn = (/** @type {string | null} */ held) => held?.split(" ")[0];

/** @param {number} room The longest text that can be sent to the server. */
export async function openDeck(room) {
  const id = idIn(sessionStorage.getItem(KEY) || localStorage.getItem(KEY));
  const deck = id ? await items.get(id) : null;
  if (!deck || deck.text.length > room) return null;
  seen.note({ [deck.id]: deck.revision });
  sessionStorage.setItem(KEY, `${deck.id} ${deck.revision}`);
  return deck;
}

/** @param {string | null} id */
export function rememberDeck(id) {
  if (!id) return sessionStorage.removeItem(KEY);
  const held = `${id} ${seen.all()[id]}`;
  if (held !== sessionStorage.getItem(KEY)) localStorage.setItem(KEY, held);
  sessionStorage.setItem(KEY, held);
}

/** @param {(deck: Item) => void} follow */
export function followDeck(follow) {
  follower = follow;
}

addEventListener("storage", async ({ key, newValue }) => {
  const own = key === KEY && sessionStorage.getItem(KEY);
  if (key !== KEY || own === newValue || (own && idIn(own) !== idIn(newValue))) return;
  const deck = await openDeck(Infinity);
  if (deck) follower?.(deck);
});
