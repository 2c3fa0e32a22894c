// Shows one stage of the sweep at a time. The HTML comes from our template, which has escaped all text.
/** @import { Context, Controller, Kind } from "../types.js" */
import { html } from "../../../browser/dom.js";
import figuresStyle from "../../../practice/templates/figures.css";
import sweepStyle from "./sweep.css";

/** @typedef {{ bag: number[], seen: number[], reads: [number, number][][], first: number }} Stage */

/** @type {Kind} */
export default { styles: [figuresStyle, sweepStyle], show: showSweep };

/**
 * @param {ShadowRoot} parent
 * @param {{ html: string, stages: Stage[] }} payload
 * @param {Context} context
 * @returns {Controller}
 */
function showSweep(parent, { html: markup, stages }, context) {
  const root = html("div", { class: "sweep" });
  root.innerHTML = markup;
  parent.append(root);
  /** @type {(selector: string, within?: Element) => HTMLElement[]} */
  const all = (selector, within = root) => [.../** @type {NodeListOf<HTMLElement>} */ (within.querySelectorAll(selector))];
  const [panels, boxes, [back, next]] = [all(".stage"), all(".box"), all(".controls button")];
  // On a phone the tree scrolls sideways.
  const [strip] = all(".given figure");
  strip.tabIndex = 0;
  let current = 0;

  /** @param {number} wanted */
  function go(wanted) {
    current = Math.min(Math.max(wanted, 0), stages.length - 1);
    const { bag, seen } = stages[current];
    panels.forEach((panel, at) => {
      panel.hidden = at !== current;
      boxes[at].classList.toggle("current", at === current);
      boxes[at].classList.toggle("ahead", at > current);
    });
    all(".node").forEach((node, agent) => {
      node.classList.toggle("in-bag", bag.includes(agent));
      node.classList.toggle("ahead", !seen.includes(agent));
    });
    all(".sentence")[0].innerHTML = all(".text", panels[current])[0].innerHTML;
    const [box, frame] = [boxes[current], strip].map((each) => each.getBoundingClientRect());
    strip.scrollLeft += box.left - frame.left - (frame.width - box.width) / 2;
    back.setAttribute("aria-disabled", String(current === 0));
    next.setAttribute("aria-disabled", String(current === stages.length - 1));
    context.setPlace(current ? String(current + 1) : "");
    if (current === stages.length - 1) context.save(null, true);
  }

  panels.forEach((panel, at) => {
    const tables = all("tbody", panel).map((body) => all("tr", body));
    const own = tables[tables.length - 1];
    /** @param {number} chosen */
    const explain = (chosen) => {
      const read = stages[at].reads[chosen].map(([table, row]) => tables[table][row]);
      for (const row of tables.flat()) row.classList.toggle("read", read.includes(row));
      own.forEach((row, index) => row.setAttribute("aria-current", String(index === chosen)));
      all(".working", panel).forEach((working, index) => working.toggleAttribute("hidden", index !== chosen));
    };
    own.forEach((row, index) => {
      row.tabIndex = 0;
      row.addEventListener("focus", () => explain(index));
    });
    explain(stages[at].first);
    boxes[at].addEventListener("click", () => go(at));
  });
  back.addEventListener("click", () => go(current - 1));
  next.addEventListener("click", () => go(current + 1));
  const goTo = (/** @type {string} */ place) => go((Number.parseInt(place) || 1) - 1);
  /** @param {number} by */
  const step = (by) => {
    if (!stages[current + by]) return false;
    // A row that has the focus is about to be hidden.
    if (panels[current].matches(":focus-within")) next.focus({ preventScroll: true });
    go(current + by);
    return true;
  };
  goTo(context.place);
  return { advance: () => step(1), retreat: () => step(-1), goTo };
}
