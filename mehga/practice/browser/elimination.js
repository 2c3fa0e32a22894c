// Does on the picture what a student would do in pencil: strikes out ties, and draws in the added ones.
import { shape } from "../../browser/dom.js";
import { routesOf } from "../../browser/graph/curves.js";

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
  const routes = routesOf({ nodes: discsOf(picture), ties: [], unit: 1 });
  const added = ties.filter((tie) => !original.has(tie));
  drawn[0].before(...added.map((tie) => shape("path", { class: "added", d: routes.path([tie.map(Number)]) })));
}

/** @param {Element} picture */
function discsOf(picture) {
  return [...picture.querySelectorAll(".node").keys()].map((agent) => {
    const circle = picture.querySelector(`.node[data-agent="${agent}"] circle`);
    const [x, y, radius] = ["cx", "cy", "r"].map((name) => Number(circle?.getAttribute(name)));
    return { x, y, radius };
  });
}
