// Text, numbers and frames as the player shows them.
import { html, shape } from "../../browser/dom.js";

export function colours(house) {
  return house && `--fill:${house.colour};--rim:${house.rim};--ink:${house.ink}`;
}

// A Text of mehga.explain.text, as nodes.
export function rich(text) {
  if (Array.isArray(text)) return text.map(rich);
  if (!text.is) return text;
  const [whole, short] = [text, { ...text, name: text.short, text: text.short }].map(unformatted);
  const spelling = { "data-short": text.short && short !== whole ? short : null };
  if (text.working?.length) return countButton(text, whole);
  if (text.is === "Strong") return html("b", { dir: "auto", ...spelling }, whole);
  return html("span", { class: "chip", style: colours(text), ...spelling }, whole);
}

// A count that asks the player to show how it comes about.
function countButton(detail, label) {
  const onclick = ({ target }) => target.dispatchEvent(new CustomEvent("count", { detail, bubbles: true }));
  return html("button", { type: "button", class: "term", title: "Why?", onclick }, label);
}

export function unformatted(text) {
  if (Array.isArray(text)) return text.map(unformatted).join("");
  if (text.is === "House") return text.count === 1 ? text.name : `${text.count} × ${text.name}`;
  return text.is === "Strong" ? text.text : text;
}

export function figure(number) {
  return number.toLocaleString("en");
}

// The width of the widest of `texts`, in the font that `node` has.
export function widest(texts, node, size, weight = 400) {
  const pen = document.createElement("canvas").getContext("2d");
  pen.font = `${weight} ${size}px ${getComputedStyle(node).fontFamily}`;
  return Math.max(0, ...[...new Set(texts)].map((text) => pen.measureText(text).width));
}

// Scrolls only `frame`, never the page, until `node` and the height of its `row` are in view below `covered`
// pixels of heading.
export function reveal(frame, node, covered = 0, row = node) {
  if (!node) return;
  const [outer, inner, line] = [frame, node, row].map((each) => each.getBoundingClientRect());
  const top = outer.top + covered;
  if (line.top < top || line.bottom > outer.top + frame.clientHeight) {
    frame.scrollTop += (line.top + line.bottom - top - outer.bottom) / 2;
  }
  if (inner.left < outer.left || inner.right > outer.right) {
    frame.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
  }
}

// A drawing that fills its frame, but scrolls rather than shrink beyond reading.
export function scalable(width, height, label, ...children) {
  const style = `--width:${width}px;--height:${height}px`;
  return shape(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, style, role: "img", "aria-label": label },
    children,
  );
}
