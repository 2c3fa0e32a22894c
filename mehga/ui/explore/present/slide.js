// Shows the slide, which a template has escaped, and reveals its second half on a key.
/** @import { Mount } from "../../../browser/types.js" */
import { html } from "../../../browser/dom.js";

// A presenter's remote sends the page keys or the arrows. Space goes either way.
const REVEALS = new Map([
  ["ArrowRight", true],
  ["PageDown", true],
  ["ArrowLeft", false],
  ["PageUp", false],
  [" ", undefined],
]);

/** @type {WeakMap<Element, string>} */
const drawn = new WeakMap();
// A control keeps the keys only for someone who has reached it with Tab, and until they have used it.
let tabbing = false;

/** @param {Mount<{ html: string, question: string }>} mount */
export default function ({ parentElement, data }) {
  const slide = /** @type {HTMLElement} */ (
    parentElement.querySelector(".slide") ?? parentElement.appendChild(html("div", { class: "slide" }))
  );
  const changed = drawn.get(slide) !== data.html;
  if (changed) slide.innerHTML = data.html;
  drawn.set(slide, data.html);

  const more = /** @type {HTMLElement} */ (slide.querySelector(".more"));
  const showAll = (/** @type {boolean | undefined} */ all) =>
    more.setAttribute("aria-expanded", String(slide.classList.toggle("all-figures", all)));
  showAll(slide.classList.contains("all-figures"));
  more.onclick = () => showAll(undefined);

  const button = /** @type {HTMLElement | null} */ (slide.querySelector(".reveal"));
  const reveal = (/** @type {boolean | undefined} */ shown) => slide.classList.toggle("revealed", shown);
  if (slide.dataset.question !== data.question) reveal(!button);
  slide.dataset.question = data.question;
  if (!button) return undefined;
  button.onclick = () => reveal(undefined);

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
