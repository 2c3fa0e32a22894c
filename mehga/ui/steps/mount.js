// Keeps one player alive across Streamlit's reruns, and a visitor's place across pages and reloads.
import { addressedPlace, keepInAddress, placeFrom } from "../../explain/player/address.js";
import { Player } from "../../explain/player/player.js";

addEventListener("hashchange", ({ newURL }) => {
  const [place, player] = [placeFrom(new URL(newURL).hash.slice(1)), window.mehgaSteps?.player];
  if (place && player?.element.isConnected) player.open(place);
});

export default function ({ parentElement, data }) {
  const before = window.mehgaSteps;
  const same = before?.key === data.key;
  const alive = same && before.player.element.parentNode === parentElement;
  let { player } = before ?? {};
  if (!alive) {
    player?.destroy();
    player = new Player(parentElement, data.packed);
    player.setSpeed(before?.player.speed ?? 1);
    const place = before ? before.player.place : addressedPlace();
    if (place) player.open(same || !before ? place : { ...place, step: 0 });
    player.onMove = () => player.element.isConnected && keepInAddress(player.place);
    // Space should now play, not type into the menu that chose the algorithm.
    if (before) player.element.focus({ preventScroll: true });
  }
  if (data.jump && data.jump.number !== before?.jump) player.open(placeFrom(data.jump.place) ?? player.place);
  // Streamlit drops the step whenever it writes the address.
  if (player.step || addressedPlace()) keepInAddress(player.place);
  player.share.room = data.room;
  player.element.style.setProperty("--above", `${data.above}px`);
  player.element.style.setProperty("--header", "3.75rem");
  window.mehgaSteps = { key: data.key, player, jump: data.jump?.number ?? before?.jump };
}
