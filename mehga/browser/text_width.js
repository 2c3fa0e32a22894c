import { html } from "./dom.js";

export const FONTS = "Helvetica, Arial, 'Liberation Sans', sans-serif";
const pen = /** @type {CanvasRenderingContext2D} */ (html("canvas").getContext("2d"));

/**
 * In bold.
 * @param {string} text
 * @param {number} size
 */
export function textWidth(text, size) {
  pen.font = `bold ${size}px ${FONTS}`;
  return pen.measureText(text).width;
}
