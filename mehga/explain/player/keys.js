// Keys work anywhere on the page, unless whatever has the focus needs them itself.
import { SPEEDS } from "./controls.js";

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
  End: (player) => player.seek(Infinity),
  "+": (player) => changeSpeed(player, 1),
  "=": (player) => changeSpeed(player, 1),
  "-": (player) => changeSpeed(player, -1),
  Backspace: (player) => player.goBack(),
};
const TAKES_KEYS = "input:not([type=range]), textarea, select, [role=menu], [role=listbox], [role=dialog]";

export function listenForKeys(player, signal) {
  const onKey = (event) => {
    const [target] = event.composedPath();
    const action = ACTIONS[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    if (!player.element.isConnected || target.closest?.(TAKES_KEYS)) return;
    if (event.key === " " && target.closest?.("button, a, summary")) return;
    event.preventDefault();
    action(player, event);
  };
  // A clicked button would keep the focus, and Space would then press it again instead of playing.
  const onClick = (event) => {
    const clicked = event.detail > 0 && event.composedPath().some((node) => node.tagName === "BUTTON");
    if (clicked) player.element.focus({ preventScroll: true });
  };
  document.addEventListener("keydown", onKey, { signal });
  player.element.addEventListener("click", onClick, { signal });
}
