/**
 * Within `parent`, a double click presses one button once. By the second click, another may be in its place.
 * @param {HTMLElement} parent
 */
export function ignoreSecondClicks(parent) {
  const ignore = (/** @type {MouseEvent} */ event) => {
    if (event.detail < 2 || !(event.target instanceof Element && event.target.closest("button"))) return;
    event.preventDefault();
    event.stopPropagation();
  };
  parent.addEventListener("click", ignore, true);
}
