// Which keys move through a deck. A clicker sends Page Down and Page Up, or else the arrows.

/** @type {Record<string, 1 | -1 | undefined>} */
const DIRECTIONS = { PageDown: 1, PageUp: -1, ArrowRight: 1, ArrowLeft: -1, " ": 1 };
const TYPING = "textarea, select, [contenteditable], dialog, [role=dialog], [role=menu], [role=listbox]";
const USES_ARROWS = "input, [role=slider], [role=tab], [role=radio], [role=region], [role=application]";
const USES_SPACE = "button, summary, [role=button]";

/**
 * 1 for forwards, -1 for back, and 0 if the key is another's.
 * @param {KeyboardEvent} event
 * @param {boolean} slideOwnsArrows
 */
export function directionOf(event, slideOwnsArrows) {
  const direction = DIRECTIONS[event.key] ?? 0;
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || event.shiftKey) return 0;
  /** @param {string} selector */
  const within = (selector) => event.composedPath().some((each) => each instanceof Element && each.matches(selector));
  if (within(TYPING)) return 0;
  if (event.key.startsWith("Page")) return direction;
  return slideOwnsArrows || within(USES_ARROWS) || (event.key === " " && within(USES_SPACE)) ? 0 : direction;
}
