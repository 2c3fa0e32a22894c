// The slider under the picture, while the question about money is open.
/** @import { Board } from "./types.js" */
import { PaymentSlider } from "../../../browser/graph/paying.js";

/** @type {WeakMap<Board, PaymentSlider>} */
const sliders = new WeakMap();

/**
 * It keeps its place for as long as the payments stay the same.
 * @param {Board} board
 */
export function sliderOf(board) {
  const { scene, question, housesSvg } = board.data;
  const [paying, known] = [question === "money" && !housesSvg && scene.paying, sliders.get(board)];
  if (!paying || !paying.arrows.length) sliders.delete(board);
  else if (known && String(known.paying.readouts) === String(paying.readouts)) known.paying = paying;
  else sliders.set(board, new PaymentSlider(paying, () => board.render()));
  return sliders.get(board);
}
