// A drawing on the screen as plain marks in light colours, and those marks as an SVG file.
import { html, shape } from "../../browser/dom.js";
import { FONTS } from "../../browser/text_width.js";

/**
 * `tag` is path, polygon, circle, rect or text, and `at` has its SVG attributes. `shift` moves it.
 * @typedef {{ tag: string, at: Record<string, string | number>, text?: string, shift?: [number, number] }} Mark
 */
/** @typedef {{ box: number[], marks: Mark[] }} Sheet `box` is left, top, width and height. */

export const INK = "#1c2233";
const LIGHT = `--st-background-color:#fff;--st-text-color:${INK};--st-border-color:#dcdfe9;
  --st-secondary-background-color:#f4f5f9;--st-primary-color:#3d56c9;--st-link-color:#3049b8`;
/** @type {Record<string, string[]>} */
const GEOMETRY = {
  path: ["d"],
  polygon: ["points"],
  circle: ["cx", "cy", "r"],
  rect: ["x", "y", "width", "height", "rx"],
  text: ["x", "y"],
};

const pen = /** @type {CanvasRenderingContext2D} */ (
  html("canvas").getContext("2d", { willReadFrequently: true })
);

/**
 * Any CSS colour as #rrggbb, laid over white.
 * @param {string} colour
 * @param {number} opacity
 */
export function hex(colour, opacity = 1) {
  if (colour === "none") return colour;
  for (const [fillStyle, globalAlpha] of [
    ["#fff", 1],
    [colour, opacity],
  ]) {
    Object.assign(pen, { fillStyle, globalAlpha });
    pen.fillRect(0, 0, 1, 1);
  }
  const channels = [...pen.getImageData(0, 0, 1, 1).data].slice(0, 3);
  return `#${channels.map((each) => each.toString(16).padStart(2, "0")).join("")}`;
}

/**
 * Reads a copy, styled as the light theme would style it.
 * @param {SVGSVGElement} svg
 * @param {Element} player
 * @returns {Sheet}
 */
export function sheetOf(svg, player) {
  const copy = /** @type {SVGSVGElement} */ (svg.cloneNode(true));
  // The graph view's `viewBox` has the shape of its panel.
  const box = (svg.dataset.box ?? svg.getAttribute("viewBox") ?? "").split(" ").map(Number);
  const panel = html("div", { class: svg.closest(".figure") ? "figure" : "" }, copy);
  const stage = html("div", { class: "player", style: `${LIGHT};position:fixed;left:200vw` }, panel);
  player.after(stage);
  const drawn = /** @type {SVGGraphicsElement[]} */ ([
    ...copy.querySelectorAll(Object.keys(GEOMETRY).join()),
  ]);
  const marks = drawn.filter((each) => each.getAttribute("d") !== "").map((each) => markOf(each, copy));
  stage.remove();
  return { box, marks };
}

/**
 * @param {SVGGraphicsElement} element
 * @param {SVGSVGElement} root
 * @returns {Mark}
 */
function markOf(element, root) {
  const [tag, style] = [element.tagName, getComputedStyle(element)];
  const { e, f } = DOMMatrix.fromMatrix(root.getScreenCTM() ?? {})
    .inverse()
    .multiply(DOMMatrix.fromMatrix(element.getScreenCTM() ?? {}));
  const opacity = Number(style.opacity);
  const geometry = Object.fromEntries(GEOMETRY[tag].map((name) => [name, element.getAttribute(name) ?? 0]));
  /** @type {Mark["at"]} */
  const look =
    tag === "text"
      ? {
          "font-size": parseFloat(style.fontSize),
          "font-weight": style.fontWeight,
          "text-anchor": style.textAnchor,
        }
      : {
          stroke: hex(style.stroke, opacity * Number(style.strokeOpacity)),
          "stroke-width": parseFloat(style.strokeWidth),
          "stroke-linecap": style.strokeLinecap,
          "stroke-dasharray": style.strokeDasharray.replaceAll("px", ""),
        };
  const at = { ...geometry, ...look, fill: hex(style.fill, opacity) };
  return {
    tag,
    at,
    text: tag === "text" ? (element.textContent ?? "") : "",
    shift: [Number(e.toFixed(2)), Number(f.toFixed(2))],
  };
}

/** @param {Sheet} sheet */
export function svgFile({ box, marks }) {
  const [x, y, width, height] = box;
  const drawing = shape(
    "svg",
    { viewBox: box.join(" "), width, height, "font-family": FONTS },
    shape("rect", { x, y, width, height, fill: "#fff" }),
    marks.map(({ tag, at, text, shift }) =>
      shape(
        /** @type {"path"} */ (tag),
        { ...at, transform: shift?.some(Boolean) ? `translate(${shift})` : null },
        text,
      ),
    ),
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(drawing)}\n`;
}
