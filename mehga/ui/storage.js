// The browser's half of storage.py. Each tab keeps its own work, and a new tab starts from the latest.
import { shelf } from "./storage_shelf.js";

const KEY = "mehga:work";
const PLACE_KEY = "mehga:place";
// Longer work goes on the shelf, and KEY holds the name of its place, which starts with SHELVED.
const LONGEST_AT_HAND = 500_000;
const SHELVED = "shelf:";
let found, written, onReconnect;
// The server names each change before it is packed. Until that one is stored, leaving would lose it.
let announced, settled;
let writing = Promise.resolve();

async function read() {
  let held = null;
  try {
    held = sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY);
    if (!held?.startsWith(SHELVED)) return { text: held };
    const text = await shelf.get(held);
    return { text, lost: text === null };
  } catch {
    return { text: null, lost: held !== null };
  }
}

function newPlace() {
  return SHELVED + crypto.getRandomValues(new Uint32Array(2)).join("-");
}

function ownPlace() {
  if (!sessionStorage.getItem(PLACE_KEY)) sessionStorage.setItem(PLACE_KEY, newPlace());
  return sessionStorage.getItem(PLACE_KEY);
}

// What to put under a key: the text itself, or the place where it now lies.
async function holder(text, place, forGood = false) {
  if (text.length <= LONGEST_AT_HAND) return text;
  await shelf.put(place, text, { spared: localStorage.getItem(KEY), forGood });
  return place;
}

async function setAside(text) {
  const held = await holder(text, newPlace(), true);
  for (let number = 1; ; number++) {
    const key = `mehga:unreadable:${number}`;
    if (localStorage.getItem(key) === null) localStorage.setItem(key, held);
    if (localStorage.getItem(key) === held) return;
  }
}

// Gives the reason for a failure, or null. A failed write leaves what was stored as it was.
async function write({ text, unreadable }) {
  if (text === null) return "large";
  if (text === written) return null;
  try {
    if (unreadable && !written) await setAside(unreadable);
    const place = ownPlace();
    const [before, held] = [sessionStorage.getItem(KEY), await holder(text, place)];
    sessionStorage.setItem(KEY, held);
    // Merely reloading an old tab must not displace newer work from another.
    if (text !== found || written) localStorage.setItem(KEY, held);
    document.cookie = "mehga_saved=1; path=/; max-age=31536000; samesite=lax";
    written = text;
    if (before === place && held !== place) shelf.clear(place).catch(() => {});
    return null;
  } catch (error) {
    return error?.name === "QuotaExceededError" ? "full" : "blocked";
  }
}

addEventListener("beforeunload", (event) => announced !== settled && event.preventDefault());

// Streamlit reconnects without running the page. A restarted server would then spend the visitor's
// next click on bringing back their work, so it is made to do that at once.
const app = document.querySelector("[data-testid=stApp]");
if (app) {
  new MutationObserver(() => app.dataset.testConnectionState === "CONNECTED" && onReconnect?.()).observe(
    app,
    { attributeFilter: ["data-test-connection-state"] },
  );
}

export default function ({ data, setStateValue }) {
  if (data.task === "read") {
    writing.then(read).then((saved) => {
      found = saved.text;
      settled = announced;
      setStateValue("found", { visit: data.visit, ...saved });
    });
    return;
  }
  onReconnect = () => setStateValue("reconnected", Date.now());
  announced = data.change;
  if (data.task !== "write") return;
  writing = writing.then(async () => {
    const why = await write(data);
    settled = data.change;
    if (why !== data.failure) setStateValue("failure", { why, at: Date.now() });
  });
}
