// Shows the slide, which a template has escaped, and reveals its second half on a key.
/** @import { Mount } from "../../../browser/types.js" */
import { html } from "../../../browser/dom.js";
import { listenToPresenter } from "./keys.js";

/** @type {WeakMap<Element, string>} */
const drawn = new WeakMap();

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
  return listenToPresenter(reveal, button);
}
