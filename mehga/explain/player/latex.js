// Fills the forms of mehga.picture.latex with the marks or the cells on screen.
/** @import { Cell, Grid } from "./grid.js" */
/** @import { Mark, Sheet } from "./marks.js" */
/** @import { Latex } from "./types.js" */

// Printer's points across a picture, which suits a slide.
const WIDTH = 340;
const LEAST_TYPE_POINTS = 6;
/** @type {Record<string, string>} */
const ANCHORS = { start: "base west", middle: "base", end: "base east" };

/** @param {string | number} colour */
const digits = (colour) => String(colour).slice(1).toUpperCase();
/** @param {string | number} colour */
const named = (colour) => (colour === "none" ? colour : `c${digits(colour)}`);

export class LatexForms {
  #escapes;
  #forms;
  #fonts;

  /** @param {Latex} latex */
  constructor({ escapes, forms, fonts }) {
    this.#escapes = new Map(escapes);
    this.#forms = Object.fromEntries(forms);
    this.#fonts = fonts;
  }

  /** @param {Grid} grid */
  table({ title, head, body, foot }) {
    const columns = head[head.length - 1].map(({ centred }) => (centred ? "c" : "l")).join("");
    const cell = (/** @type {Cell} */ { pieces, span, bold, centred }) => {
      const parts = pieces.map(({ text, colour }) =>
        colour ? this.#fill("tinted", { hex: digits(colour), text: this.#text(text) }) : this.#text(text, bold),
      );
      const text = parts.join("");
      return span > 1 ? this.#fill("span", { span, align: centred ? "c" : "l", text }) : text;
    };
    /** @type {(text: string, bold: boolean) => Cell[]} */
    const across = (text, bold) => [{ pieces: [{ text, colour: null }], span: columns.length, bold, centred: false }];
    const rows = (/** @type {Cell[][]} */ ...lines) =>
      lines.map((cells) => this.#fill("row", { cells: cells.map(cell).join(" & ") })).join("\n");
    const parts = { columns, head: rows(across(title, true), ...head), body: rows(...body, across(foot, false)) };
    return this.#document("booktabs,xcolor", this.#fill("tabular", parts));
  }

  /** @param {Sheet} sheet */
  picture({ box, marks }) {
    const sizes = marks.flatMap(({ at }) => (at["font-size"] ? [Number(at["font-size"])] : []));
    const largest = 16_000 / Math.max(box[2], box[3]);
    const scale = Math.min(Math.max(WIDTH / box[2], LEAST_TYPE_POINTS / Math.min(...sizes)), largest);
    const colours = marks.flatMap(({ at }) => [at.fill, at.stroke]).filter((each) => each && each !== "none");
    const body = [
      ...[...new Set(colours)].map((each) => this.#fill("colour", { hex: digits(each) })),
      ...marks.map((mark) => this.#mark(mark, scale, box)),
    ];
    return this.#document("tikz", this.#fill("picture", { body: body.join("\n") }));
  }

  /** @type {(form: string, parts: Record<string, string | number>) => string} */
  #fill = (form, parts) => this.#forms[form].replace(/\$\{(\w+)\}|\$(\w+)/g, (_, a, b) => String(parts[a ?? b]));

  /** @type {(packages: string, body: string) => string} */
  #document = (packages, body) => this.#fill("standalone", { packages, body, fonts: this.#fonts });

  /** @param {string} plain */
  #text(plain, bold = false) {
    const text = [...plain].map((letter) => this.#escapes.get(letter) ?? letter).join("");
    return bold ? this.#fill("bold", { text }) : text;
  }

  /**
   * @param {Mark} mark
   * @param {number} scale
   * @param {number[]} box
   */
  #mark({ tag, at, text = "", shift = [0, 0] }, scale, [left, top]) {
    const length = (/** @type {string | number} */ value) => (Number(value) * scale).toFixed(2);
    /** @type {(x: string | number, y: string | number) => string} */
    const point = (x, y) => `(${length(Number(x) + shift[0] - left)},${length(Number(y) + shift[1] - top)})`;
    if (tag === "text") {
      const look = { anchor: ANCHORS[at["text-anchor"]], colour: named(at.fill), size: length(at["font-size"]) };
      const written = this.#text(text, Number(at["font-weight"]) > 500);
      return this.#fill("text", { ...look, fill: "none", at: point(at.x, at.y), text: written });
    }
    const end = () => point(Number(at.x) + Number(at.width), Number(at.y) + Number(at.height));
    /** @type {Record<string, () => string>} */
    const outlines = {
      circle: () => this.#fill("circle", { at: point(at.cx, at.cy), radius: length(at.r) }),
      rect: () => this.#fill("box", { start: point(at.x, at.y), end: end(), radius: length(at.rx) }),
      polygon: () => this.#outline(`M${at.points}Z`, point, length),
      path: () => this.#outline(String(at.d), point, length),
    };
    const round = at["stroke-linecap"] === "round" ? ", line cap=round" : "";
    const style = round + (at["stroke-dasharray"] === "none" ? "" : ", dashed");
    const look = { fill: named(at.fill), draw: named(at.stroke), width: length(at["stroke-width"]), style };
    return this.#fill("path", { ...look, outline: outlines[tag]() });
  }

  /**
   * The player's paths use only absolute M, L, H, V, Q and Z, and A for the upper or lower half of a circle.
   * @param {string} path
   * @param {(x: number, y: number) => string} point
   * @param {(value: number) => string} length
   */
  #outline(path, point, length) {
    const parts = [];
    let [x, y] = [0, 0];
    for (const [, command, given] of path.matchAll(/([MLHVQAZ])([^MLHVQAZ]*)/g)) {
      const numbers = (given.match(/[^\s,]+/g) ?? []).map(Number);
      if (command === "Z") parts.push("-- cycle");
      else if (command === "Q") {
        const [cx, cy, ex, ey] = numbers;
        const near = (/** @type {number[]} */ [px, py]) => point((px + 2 * cx) / 3, (py + 2 * cy) / 3);
        parts.push(this.#fill("curve", { first: near([x, y]), second: near([ex, ey]), end: point(ex, ey) }));
        [x, y] = [ex, ey];
      } else if (command === "A") {
        parts.push(this.#fill("half-circle", { angle: numbers[5] < x ? 0 : 180, radius: length(numbers[0]) }));
        [x, y] = numbers.slice(5);
      } else {
        const places = command === "H" ? [numbers[0], y] : command === "V" ? [x, numbers[0]] : numbers;
        for (let at = 0; at < places.length; at += 2) {
          [x, y] = places.slice(at);
          parts.push((command === "M" && at === 0 ? "\n  " : "-- ") + point(x, y));
        }
      }
    }
    return parts.join(" ");
  }
}
