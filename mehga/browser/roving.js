// A group of drawn buttons that is one stop for Tab. The arrow keys move to the nearest in that direction.

/** @typedef {HTMLElement | SVGElement} Member */

/** @type {Record<string, number[]>} */
export const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const MEMBER = "[tabindex]";

/** @type {(event: Event) => Member} */
const memberOf = ({ target }) => /** @type {Member} */ (/** @type {Element} */ (target).closest(MEMBER));

/** @param {Member} member */
export function makeRoving(member) {
  const group = /** @type {HTMLElement} */ (member);
  // Chromium would make an SVG group with a focus listener a stop of its own.
  if (member instanceof SVGElement) group.setAttribute("tabindex", "-1");
  group.addEventListener("focusin", (event) => event.target !== group && keepOneStop(group, memberOf(event)));
  // Someone who clicks is not steering by keyboard: leave Space and the arrows to the page's shortcuts.
  group.addEventListener("click", (event) => event.detail && memberOf(event)?.blur());
  group.addEventListener("keydown", (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const [members, from] = [/** @type {Member[]} */ ([...group.querySelectorAll(MEMBER)]), memberOf(event)];
    const at = members.indexOf(from);
    /** @type {Record<string, number>} */
    const inOrder = { Home: 0, End: members.length - 1, PageDown: at + 1, PageUp: at - 1 };
    if (event.key in DIRECTIONS) nearest(members, from, DIRECTIONS[event.key])?.focus();
    else if (event.key in inOrder) members[inOrder[event.key]]?.focus();
    else if (["Enter", " "].includes(event.key))
      from.dispatchEvent(new MouseEvent("click", { bubbles: true }));
    else return;
    event.preventDefault();
  });
}

/**
 * @param {Element} group
 * @param {Element} [wanted]
 */
export function keepOneStop(group, wanted) {
  const current = group.querySelector('[tabindex="0"]');
  const stop = wanted ?? current ?? group.querySelector(MEMBER);
  if (stop === current) return;
  current?.setAttribute("tabindex", "-1");
  stop?.setAttribute("tabindex", "0");
}

/** @type {(members: Member[], from: Member, direction: number[]) => Member | undefined} */
const nearest = (members, from, [dx, dy]) => {
  const centreOf = (/** @type {Member} */ member) => {
    const box = (member.querySelector(".body") ?? member).getBoundingClientRect();
    return [box.left + box.width / 2, box.top + box.height / 2];
  };
  const [x, y] = centreOf(from);
  let best;
  let lowest = Infinity;
  for (const member of members) {
    const [mx, my] = centreOf(member);
    const ahead = (mx - x) * dx + (my - y) * dy;
    const cost = ahead + 2 * Math.abs((mx - x) * dy + (my - y) * dx);
    if (ahead > 1 && cost < lowest) [best, lowest] = [member, cost];
  }
  return best;
};
