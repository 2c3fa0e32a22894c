// Makes the browser ask before the page is left, for as long as leaving would lose a change.
// Streamlit takes a moment to send a click, and only then shows that it is busy.
const SENDING_MS = 250;

/** @type {HTMLElement | null} */
export const app = document.querySelector("[data-testid=stApp]");

// The server names each change before it is packed; it is settled once the browser has written it.
export const changes = { announced: "", settled: "", underWay: 0 };

/** @type {number | null} A click that the server has yet to answer may be loading something. */
let clickedAt = null;

const isAnswering = () => app?.dataset.testScriptState !== "notRunning";

/** @param {MouseEvent} event */
function noteClick({ target }) {
  const changesNothing = target instanceof Element && target.closest("[data-testid=stDownloadButton], a");
  clickedAt = changesNothing ? null : Date.now();
}

function noteAnswer() {
  if (!isAnswering()) clickedAt = null;
}

document.addEventListener("click", noteClick, true);
if (app) new MutationObserver(noteAnswer).observe(app, { attributeFilter: ["data-test-script-state"] });
addEventListener("beforeunload", (event) => {
  const isAwaited = clickedAt !== null && (isAnswering() || Date.now() - clickedAt < SENDING_MS);
  if (isAwaited || changes.underWay || changes.announced !== changes.settled) event.preventDefault();
});
