// Keeps components quiet while the visitor changes pages, and Back leading to where they were.
//
// Until the new page answers, Streamlit sends every report in the name of the old one, and the server
// obeys the latest. A report made just after the click would so take the visitor back.

const LEAVING = "mehga-leaving";
const LOOK_MS = 50;
// The click may have led nowhere, as when the connection is down.
const LONGEST_HOLD_MS = 15_000;

/** @type {(() => void)[] | null} */
let held = null;
let unsent = 0;

/** @param {MouseEvent} event */
function linkToOtherPage(event) {
  const link = event.target instanceof Element && event.target.closest("a[data-testid$='NavLink']");
  const here = !(event.ctrlKey || event.metaKey || event.shiftKey);
  return here && link instanceof HTMLAnchorElement && !isAt(link.pathname) ? link : null;
}

/** @param {string} path */
function isAt(path) {
  return path.replace(/\/$/, "") === location.pathname.replace(/\/$/, "");
}

/**
 * Streamlit sends a report from a timer, which a click can overtake.
 * @param {MouseEvent} event
 */
function waitForUnsent(event) {
  const link = unsent > 0 && linkToOtherPage(event);
  if (!link) return;
  event.preventDefault();
  event.stopPropagation();
  setTimeout(() => link.click());
}

/** For a component that has just asked the server for another page. Each has its own copy of this module. */
export const announceLeaving = () => void document.dispatchEvent(new Event(LEAVING));

function holdReports() {
  if (held) return;
  const [left, since] = [location.pathname, Date.now()];
  /** @type {(() => void)[]} */
  const reports = (held = []);
  const timer = setInterval(() => {
    if (isAt(left) && Date.now() - since < LONGEST_HOLD_MS) return;
    clearInterval(timer);
    held = null;
    for (const report of reports) report();
  }, LOOK_MS);
}

/**
 * @param {(name: string, value: unknown) => void} send
 * @returns {typeof send}
 */
export function afterPageChange(send) {
  return function report(name, value) {
    if (held) {
      held.push(() => report(name, value));
      return;
    }
    send(name, value);
    unsent++;
    setTimeout(() => unsent--);
  };
}

/**
 * `st.switch_page` first adds the old page to the history without its query, where Back would find another
 * lesson or exercise. The new page takes that entry's place, unless the visitor has acted in between.
 */
function skipEmptiedAddresses() {
  const push = history.pushState.bind(history);
  let emptied = false;
  history.pushState = (state, unused, url) => {
    const { pathname, search } = new URL(url ?? "", location.href);
    const replaces = emptied && !isAt(pathname);
    emptied = isAt(pathname) && !search && Boolean(location.search);
    if (replaces) history.replaceState(state, unused, url);
    else push(state, unused, url);
  };
  for (const type of ["click", "keydown", "popstate"]) addEventListener(type, () => (emptied = false), true);
}

skipEmptiedAddresses();
document.addEventListener("click", waitForUnsent, true);
document.addEventListener("click", (event) => linkToOtherPage(event) && holdReports());
document.addEventListener(LEAVING, holdReports);
