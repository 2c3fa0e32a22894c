// The step in the address: #18 is step 18, and #18-turn the same with Your turn on.

/** @typedef {{ step: number, yourTurn: boolean }} Place `step` counts from 0. */

// Inside a notebook the player has no address of its own.
export const hasAddress = ["http:", "https:", "file:"].includes(location.protocol);

/** @param {Place} place */
export function placeName({ step, yourTurn }) {
  return `${step + 1}${yourTurn ? "-turn" : ""}`;
}

/**
 * @param {string} name
 * @returns {Place | null}
 */
export function placeFrom(name) {
  const found = /^(\d+)(-turn)?(&|$)/.exec(name);
  return found && { step: Number(found[1]) - 1, yourTurn: Boolean(found[2]) };
}

/** @param {Place} place */
export const fragment = (place) => `#${placeName(place)}`;

export const addressedPlace = () => placeFrom(location.hash.slice(1));

/** @param {Place} place */
export function keepInAddress(place) {
  if (!hasAddress || location.hash === fragment(place)) return;
  try {
    history.replaceState(history.state, "", fragment(place));
  } catch {
    // Safari refuses more than a hundred of these in ten seconds, as while the timeline is dragged.
  }
}
