// Keys work anywhere on the page, unless whatever has the focus needs them itself.
import { SPEEDS } from "./controls.js";
import { PANELS } from "./panels.js";

function changeSpeed(player, by) {
  player.setSpeed(SPEEDS[SPEEDS.indexOf(player.speed) + by] ?? player.speed);
}

// Presenters' remote controls send Page Up and Page Down.
const ACTIONS = {
  " ": (player) => player.togglePlay(),
  ArrowRight: (player, event) => (event.shiftKey ? player.skip(1) : player.seek(player.step + 1)),
  ArrowLeft: (player, event) => (event.shiftKey ? player.skip(-1) : player.seek(player.step - 1)),
  PageDown: (player) => player.seek(player.step + 1),
  PageUp: (player) => player.seek(player.step - 1),
  Home: (player) => player.seek(0),
  End: (player) => player.seek(player.answer),
  "+": (player) => changeSpeed(player, 1),
  "=": (player) => changeSpeed(player, 1),
  "-": (player) => changeSpeed(player, -1),
  Backspace: (player) => player.goBack(),
  t: (player) => player.toggleTurn(),
  Enter: (player) => player.question && player.turn.enter(),
  s: (player) => player.openShare(),
  l: (player) => player.toggleLecture(),
  Escape: (player) => player.lecture && player.toggleLecture(),
  ...Object.fromEntries(PANELS.map((name, at) => [at + 1, (player) => player.panels.toggle(name)])),
};
const TAKES_KEYS =
  "input:not([type=range], [type=checkbox]), textarea, select, dialog, [role=menu], [role=listbox], [role=dialog]";
// A question holds the focus, but needs only the keys of a number or of a choice.
const PAST_A_FIELD = /^([tls]|Escape|PageUp|PageDown)$/i;

function keepsKey(target, key) {
  if (!target.matches?.(".turn input:not([type=checkbox])")) return target.closest?.(TAKES_KEYS);
  return !PAST_A_FIELD.test(key) && !(target.type === "radio" && /^\d$/.test(key));
}

export function listenForKeys(player, signal) {
  const onKey = (event) => {
    const [target] = event.composedPath();
    const action = ACTIONS[event.key] ?? ACTIONS[event.key.toLowerCase()];
    if (!action || event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    if (!player.element.checkVisibility() || keepsKey(target, event.key)) return;
    if ([" ", "Enter"].includes(event.key) && target.closest?.("button, a, summary, [type=checkbox]")) return;
    event.preventDefault();
    action(player, event);
  };
  // A clicked button would keep the focus, and Space would then press it again instead of playing.
  const onClick = (event) => {
    const clicked = event.detail > 0 && event.composedPath().some((node) => node.tagName === "BUTTON");
    const keeps = player.element.querySelector(".turn :focus, dialog[open]");
    if (clicked && !keeps) player.element.focus({ preventScroll: true });
  };
  document.addEventListener("keydown", onKey, { signal });
  player.element.addEventListener("click", onClick, { signal });
}
