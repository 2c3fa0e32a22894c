// The rows of a table that are on the screen, as plain cells, and those cells as marks for an SVG file.
/** @import { Mark, Sheet } from "./marks.js" */
import { textWidth } from "../../browser/text_width.js";
import { hex, INK } from "./marks.js";

/** @typedef {{ text: string, colour: string | null }} Piece A house has a `colour`. */
/** @typedef {{ pieces: Piece[], span: number, bold: boolean, centred: boolean }} Cell */
/** @typedef {{ title: string, head: Cell[][], body: Cell[][], foot: string }} Grid */

const TYPE = { size: 16, row: 28, padding: 10, chip: 5 };
const TINT = 0.36;

/**
 * @param {HTMLTableCellElement} cell
 * @returns {Cell}
 */
function cellOf(cell) {
  const pieces = [...cell.childNodes].map((node) => {
    const fill = node instanceof HTMLElement && node.style.getPropertyValue("--fill");
    const star = node instanceof HTMLElement && node.matches(".marked") ? "★ " : "";
    return { text: star + node.textContent, colour: fill ? hex(fill, TINT) : null };
  });
  return {
    pieces,
    span: cell.colSpan,
    bold: cell.matches("th, .value"),
    centred: cell.matches(".value, .count, .grouping *"),
  };
}

/**
 * @param {Element} panel
 * @returns {Grid}
 */
export function gridOf(panel) {
  const rows = (/** @type {string} */ part) =>
    [...panel.querySelectorAll(`${part} tr`)].map((row) =>
      [.../** @type {HTMLTableRowElement} */ (row).cells].map(cellOf),
    );
  const [title, foot] = ["h2", "footer span"].map((part) => panel.querySelector(part)?.textContent ?? "");
  return { title, head: rows("thead"), body: rows("tbody"), foot };
}

/** @param {Piece} piece */
const pieceWidth = ({ text, colour }) => textWidth(text, TYPE.size) + (colour ? 2 * TYPE.chip : 0);
/** @param {number[]} numbers */
const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);

/**
 * @param {Grid} grid
 * @returns {Sheet}
 */
export function sheetOfGrid({ title, head, body, foot }) {
  const rows = [...head, ...body].map((cells) =>
    cells.map((cell, at) => {
      const first = sum(cells.slice(0, at).map(({ span }) => span));
      return { ...cell, first, width: sum(cell.pieces.map(pieceWidth)) + 2 * TYPE.padding };
    }),
  );
  const widths = rows[head.length - 1].map(() => 0);
  for (const { first, span, width } of rows.flat().sort((a, b) => a.span - b.span)) {
    widths[first] += Math.max(width - sum(widths.slice(first, first + span)), 0);
  }
  const whole = Math.max(
    sum(widths),
    ...[title, foot].map((each) => textWidth(each, TYPE.size) + 2 * TYPE.padding),
  );
  /** @type {(text: string, x: number, line: number, bold: boolean, anchor: string) => Mark} */
  const label = (text, x, line, bold, anchor) => ({
    tag: "text",
    text,
    at: {
      x,
      y: (line + 0.7) * TYPE.row,
      "font-size": TYPE.size,
      "font-weight": bold ? 700 : 400,
      "text-anchor": anchor,
      fill: INK,
    },
  });
  const marks = [
    label(title, TYPE.padding, 0, true, "start"),
    label(foot, TYPE.padding, rows.length + 1, false, "start"),
  ];
  rows.forEach((cells, line) => {
    for (const { pieces, first, span, width, bold, centred } of cells) {
      const spare = centred ? (sum(widths.slice(first, first + span)) - width) / 2 : 0;
      let x = sum(widths.slice(0, first)) + TYPE.padding + spare;
      for (const piece of pieces) {
        const chip = {
          x,
          y: (line + 1) * TYPE.row + 3,
          width: pieceWidth(piece),
          height: TYPE.row - 6,
          rx: 5,
        };
        if (piece.colour) marks.push({ tag: "rect", at: { ...chip, fill: piece.colour } });
        const middle = Boolean(piece.colour) || centred;
        marks.push(
          label(
            piece.text.trim(),
            middle ? x + chip.width / 2 : x,
            line + 1,
            bold,
            middle ? "middle" : "start",
          ),
        );
        x += chip.width;
      }
    }
  });
  const rules = [1, head.length + 1, rows.length + 1].map((line) => `M0,${line * TYPE.row}H${whole}`);
  marks.push({ tag: "path", at: { d: rules.join(""), stroke: INK } });
  return { box: [0, 0, whole, (rows.length + 2) * TYPE.row], marks };
}
