// Does on the picture what a student would do in pencil: strikes out ties, and draws in the added ones.
import { shape } from "../../browser/dom.js";

/**
 * @param {Element} picture
 * @param {string[]} order The agents eliminated so far.
 */
export function drawElimination(picture, order) {
  const drawn = [...picture.querySelectorAll(".tie")];
  /** @param {Element} tie */
  const ends = (tie) => String(tie.getAttribute("data-tie")).split("-");
  let ties = drawn.map(ends);
  const original = new Set(ties);
  for (const agent of order) {
    const friends = ties.filter((tie) => tie.includes(agent)).map(([u, v]) => (u === agent ? v : u));
    const pairs = friends.flatMap((u, at) => friends.slice(at + 1).map((v) => [u, v]));
    const added = pairs.filter(([u, v]) => !ties.some((tie) => tie.includes(u) && tie.includes(v)));
    ties = [...ties.filter((tie) => !tie.includes(agent)), ...added];
  }
  for (const tie of drawn) tie.classList.toggle("gone", ends(tie).some((agent) => order.includes(agent)));
  for (const old of picture.querySelectorAll(".added")) old.remove();
  drawn[0].before(...ties.filter((tie) => !original.has(tie)).map((tie) => curve(picture, tie)));
}

/**
 * Bent, so that it does not hide behind an agent who sits between its ends.
 * @param {Element} picture
 * @param {string[]} tie
 */
function curve(picture, tie) {
  const [[x1, y1], [x2, y2]] = tie.map((agent) => {
    const circle = picture.querySelector(`.node[data-agent="${agent}"] circle`);
    return ["cx", "cy"].map((name) => Number(circle?.getAttribute(name)));
  });
  const control = [(x1 + x2) / 2 + (y2 - y1) * 0.35, (y1 + y2) / 2 - (x2 - x1) * 0.35];
  return shape("path", { class: "added", d: `M${x1},${y1}Q${control} ${x2},${y2}` });
}
