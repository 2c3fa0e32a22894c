// The keys of whoever presents.

// A presenter's remote sends the page keys or the arrows. Space goes either way.
const REVEALS = new Map([
  ["ArrowRight", true],
  ["PageDown", true],
  ["ArrowLeft", false],
  ["PageUp", false],
  [" ", undefined],
]);

// A control keeps the keys only for someone who has reached it with Tab, and until they have used it.
let tabbing = false;

/**
 * Returns a function that ends the listening.
 * @param {(shown: boolean | undefined) => unknown} reveal
 * @param {Element} [button] It does the same as the keys.
 */
export function listenToPresenter(reveal, button) {
  const onKey = (/** @type {KeyboardEvent} */ event) => {
    if (event.key === "Tab" || event.key === "Escape") tabbing = event.key === "Tab";
    const target = /** @type {Element} */ (event.composedPath()[0]);
    const inUse = target.matches("input[aria-expanded=true]") || (tabbing && target !== button);
    if (!REVEALS.has(event.key) || (inUse && !event.key.startsWith("Page"))) return;
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    reveal(REVEALS.get(event.key));
  };
  const listening = new AbortController();
  const first = { capture: true, signal: listening.signal };
  document.addEventListener("keydown", onKey, first);
  // A focused button is pressed when Space comes up.
  document.addEventListener("keyup", (event) => tabbing || event.key !== " " || event.preventDefault(), first);
  document.addEventListener("click", () => (tabbing = false), first);
  return () => listening.abort();
}
