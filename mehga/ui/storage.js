// The browser's half of storage.py. Each tab keeps its own work, and a new tab starts from the latest.
const KEY = "mehga:work";
let found, written, onReconnect;

function read() {
  try {
    return sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY);
  } catch {
    return null;
  }
}

function setAside(text) {
  for (let number = 1; ; number++) {
    const key = `mehga:unreadable:${number}`;
    if (localStorage.getItem(key) === null) localStorage.setItem(key, text);
    if (localStorage.getItem(key) === text) return;
  }
}

// Gives the reason for a failure, or null. A failed write leaves what was stored as it was.
function write({ text, unreadable }) {
  if (text === null) return "large";
  if (text === written) return null;
  try {
    if (unreadable) setAside(unreadable);
    sessionStorage.setItem(KEY, text);
    // Merely reloading an old tab must not displace newer work from another.
    if (text !== found || written) localStorage.setItem(KEY, text);
    document.cookie = "mehga_saved=1; path=/; max-age=31536000; samesite=lax";
    written = text;
    return null;
  } catch (error) {
    return error.name === "QuotaExceededError" ? "full" : "blocked";
  }
}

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
  if (data.task === "write") {
    onReconnect = () => setStateValue("reconnected", Date.now());
    const why = write(data);
    if (why !== data.failure) setStateValue("failure", { why, at: Date.now() });
  } else {
    found = read();
    setStateValue("found", { visit: data.visit, text: found });
  }
}
