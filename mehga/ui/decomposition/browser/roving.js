// A group of drawn buttons that is one stop for Tab. The arrow keys move to the nearest in that direction.

const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const MEMBER = "[tabindex]";

export function makeRoving(group) {
  // Chromium would make an SVG group with a focus listener a stop of its own.
  if (group instanceof SVGElement) group.setAttribute("tabindex", "-1");
  group.addEventListener("focusin", ({ target }) => target !== group && keepOneStop(group, target));
  // Someone who clicks is not steering by keyboard: leave Space and the arrows to the page's shortcuts.
  group.addEventListener("click", ({ target, detail }) => detail && target.closest(MEMBER)?.blur());
  group.addEventListener("keydown", (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const members = [...group.querySelectorAll(MEMBER)];
    const at = members.indexOf(event.target);
    const inOrder = { Home: 0, End: members.length - 1, PageDown: at + 1, PageUp: at - 1 };
    if (event.key in DIRECTIONS) nearest(members, event.target, DIRECTIONS[event.key])?.focus();
    else if (event.key in inOrder) members[inOrder[event.key]]?.focus();
    else if (event.key === "Enter" || event.key === " ") {
      event.target.dispatchEvent(new MouseEvent("click", { bubbles: true }));
    } else return;
    event.preventDefault();
  });
}

export function keepOneStop(group, wanted) {
  const current = group.querySelector('[tabindex="0"]');
  const stop = wanted ?? current ?? group.querySelector(MEMBER);
  current?.setAttribute("tabindex", "-1");
  stop?.setAttribute("tabindex", "0");
}

function nearest(members, from, [dx, dy]) {
  const centreOf = (member) => {
    const box = member.getBoundingClientRect();
    return [box.left + box.width / 2, box.top + box.height / 2];
  };
  const [x, y] = centreOf(from);
  let [best, lowest] = [null, Infinity];
  for (const member of members) {
    const [mx, my] = centreOf(member);
    const ahead = (mx - x) * dx + (my - y) * dy;
    const cost = ahead + 2 * Math.abs((mx - x) * dy + (my - y) * dx);
    if (ahead > 1 && cost < lowest) [best, lowest] = [member, cost];
  }
  return best;
}
