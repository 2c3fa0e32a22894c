// The slide in the page's address: #a-ring, or #a-run/18 with a place within the slide.

export function addressed(hash = location.hash) {
  const [address, ...place] = hash.slice(1).split("/");
  return { address, place: place.join("/") };
}

/**
 * @param {string} address
 * @param {string} place
 * @param {"pushState" | "replaceState"} how
 */
export function writeAddress(address, place, how) {
  const hash = `#${address}${place && `/${place}`}`;
  if (location.hash === hash) return;
  try {
    history[how](history.state, "", location.pathname + location.search + hash);
  } catch {
    // Safari refuses more than a hundred of these in ten seconds, as while a timeline is dragged.
  }
}
