// The picture by house, which the server draws whole (mehga/picture/by_house.py) with all text escaped.
// Someone is carried to another house by dragging, by Space and the arrows, or by Move and a tap.
/** @import { Board, Move } from "./types.js" */
import { classes, h, setAttribute } from "../../../browser/dom.js";
import { DIRECTIONS } from "../../../browser/roving.js";
import { button } from "./icons.js";
import { canvasKey } from "./keyboard.js";
import { closedTo, effectOf, make, moveTo } from "./moving.js";
import { choose } from "./picture.js";

// Always the same description, so that patching leaves the picture inside it alone.
const FRAME = h("div", { class: "houses-frame" });
// In pixels.
const LEAST_DRAG = 5;
const SCROLLING_EDGE = 24;

/** @type {{ move: Move, closed: number[], allocation: string, dragged?: boolean } | null} */
let carried = null;
/** @type {{ agent: number | null, x: number, y: number } | null} */
let pressed = null;
let revealed = -1;

/** @param {Board} board */
export function housesPicture(board) {
  const { movable, held } = board.data;
  if (!movable || carried?.allocation !== String(held)) carried = null;
  const keys = `Arrow keys select${movable ? ", and Space picks up" : ""}.`;
  return h(
    "div",
    {
      key: "houses",
      class: classes("houses", { movable, carrying: carried }),
      role: "group",
      "aria-label": `Who lives where. ${keys}`,
      tabindex: 0,
      onkeydown: (/** @type {KeyboardEvent} */ event) => (carries(board, event) ? event.preventDefault() : canvasKey(board, event)),
      onpointerdown: (/** @type {PointerEvent} */ event) => {
        pressed = event.button ? null : { agent: under(board, event).agent, x: event.x, y: event.y };
      },
      onpointermove: (/** @type {PointerEvent} */ event) => drag(board, event),
      onpointerup: (/** @type {PointerEvent} */ event) => release(board, event),
      onpointercancel: () => (carried?.dragged ? putBack(board) : (pressed = null)),
    },
    FRAME,
    carried?.dragged && h("span", { key: "ghost", class: "ghost" }, board.data.names[carried.move.agent]),
  );
}

/**
 * Under the picture: how to move someone, and then what that would do.
 * @param {Board} board
 */
export function moveBar(board) {
  const { names, nouns, held, trying } = board.data;
  const selected = names.indexOf(board.selected?.agent ?? "");
  /** @type {(label: string, act: () => void, more?: object) => ReturnType<typeof button>} */
  const control = (label, act, more) => {
    const press = () => {
      act();
      board.find(".houses")?.focus({ preventScroll: true });
    };
    return button(null, label, press, { key: label, ...more });
  };
  /** @type {(said: Parameters<typeof h>[2], ...controls: Parameters<typeof h>[2][]) => ReturnType<typeof h>} */
  const bar = (said, ...controls) => h("div", { key: "move", class: "move" }, h("p", { role: "status" }, said), controls);
  if (!carried) {
    const swap = trying ? `Click one ${nouns.agent} and then another to swap.` : "";
    const advice = `Drag a name to another ${nouns.house}, or select it and press Move. ${swap}`;
    return bar(h("span", { class: "aside" }, advice), selected >= 0 && control("Move", () => pickUp(board, selected)));
  }
  const { move, dragged } = carried;
  const cancel = !dragged && control("Cancel", () => putBack(board));
  if (move.house === held[move.agent])
    return bar([h("b", {}, names[move.agent]), `: to which ${nouns.house}, or in exchange for whom?`], cancel);
  const { action, effect, broken } = effectOf(board, move);
  const refusal = h("span", { class: "broken" }, `Breaks a rule: ${broken.join(" ")}`);
  const label = broken.length ? !trying && "Why not?" : "Move here";
  return bar(
    [h("b", {}, action), " ", broken.length ? refusal : effect],
    !dragged && label && control(label, () => drop(board), { class: "primary" }),
    cancel,
  );
}

/**
 * Call after patching.
 * @param {Board} board
 */
export function fillHousesPicture(board) {
  const [frame, { housesSvg, scene, names, held }] = [board.find(".houses-frame"), board.data];
  if (!frame || !housesSvg) return;
  if (frame.shown !== housesSvg) frame.innerHTML = frame.shown = housesSvg;
  const { move, closed = [] } = carried ?? {};
  const selected = names.indexOf(board.selected?.agent ?? "");
  if (selected !== revealed) reveal(board, `[data-agent="${(revealed = selected)}"]`);
  const wished = scene.valuation?.wishes[move?.agent ?? selected] ?? [];
  for (const row of frame.querySelectorAll("[data-house]")) {
    const house = numberOf(row, "house");
    const isTarget = move && house === move.house && house !== held[move.agent];
    setAttribute(row, "data-role", classes({ target: isTarget, closed: closed.includes(house) }) || null);
  }
  for (const name of frame.querySelectorAll("[data-agent]")) {
    const agent = numberOf(name, "agent");
    const roles = { moving: agent === move?.agent || agent === move?.partner, wished: wished.includes(agent) };
    setAttribute(name, "data-role", classes(roles, { closed: closed.includes(held[agent]) }) || null);
  }
}

/**
 * Scrolls the picture alone, and never the page.
 * @param {Board} board
 * @param {string} selector
 */
function reveal(board, selector) {
  const picture = board.find(".houses");
  const [frame, box] = [picture, picture?.querySelector(selector)].map((each) => each?.getBoundingClientRect());
  if (frame && box) picture?.scrollBy(0, Math.min(box.top - frame.top, 0) + Math.max(box.bottom - frame.bottom, 0));
}

/** @type {(element: Element, kind: string) => number} */
const numberOf = (element, kind) => Number(element.getAttribute(`data-${kind}`));

/**
 * @param {Board} board
 * @param {PointerEvent} event
 */
function under({ root }, { x, y }) {
  const stack = /** @type {ShadowRoot} */ (root.getRootNode()).elementsFromPoint(x, y);
  const [agent, house] = ["agent", "house"].map((kind) => {
    const found = stack.map((each) => each.closest(`.houses [data-${kind}]`)).find(Boolean);
    return found ? numberOf(found, kind) : null;
  });
  return { agent, house };
}

/**
 * @param {Board} board
 * @param {number} agent
 */
function pickUp(board, agent, dragged = false) {
  const { held } = board.data;
  const move = { agent, house: held[agent], partner: null };
  carried = { move, closed: closedTo(board, agent), allocation: String(held), dragged };
  board.render();
}

/**
 * @param {Board} board
 * @param {{ agent: number | null, house: number | null }} place With neither, it leads back home.
 */
function carryTo(board, { agent: partner, house }) {
  if (!carried) return;
  const [{ agent }, { held }] = [carried.move, board.data];
  const move = partner === null ? moveTo(board, agent, house ?? held[agent]) : { agent, house: held[partner], partner };
  if (move.house === held[agent]) move.partner = null;
  if (move.house === carried.move.house && move.partner === carried.move.partner) return;
  carried.move = move;
  board.render();
}

/** @param {Board} board */
function putBack(board) {
  carried = pressed = null;
  board.render();
}

/** @param {Board} board */
function drop(board) {
  const move = carried?.move;
  carried = null;
  if (move) make(board, move);
}

/**
 * @param {Board} board
 * @param {PointerEvent} event
 */
function drag(board, event) {
  const picture = /** @type {HTMLElement} */ (event.currentTarget);
  if (!pressed || pressed.agent === null || !event.buttons || !board.data.movable || board.busy) return;
  if (!carried?.dragged) {
    if (Math.hypot(event.x - pressed.x, event.y - pressed.y) < LEAST_DRAG) return;
    picture.setPointerCapture(event.pointerId);
    pickUp(board, pressed.agent, true);
  }
  const { top, bottom } = picture.getBoundingClientRect();
  picture.scrollTop += Math.min(event.y - top - SCROLLING_EDGE, 0) + Math.max(event.y - bottom + SCROLLING_EDGE, 0);
  carryTo(board, under(board, event));
  board.find(".ghost")?.setAttribute("style", `left: ${event.x}px; top: ${event.y}px`);
}

/**
 * @param {Board} board
 * @param {PointerEvent} event
 */
function release(board, event) {
  const [press, place] = [pressed, under(board, event)];
  pressed = null;
  if (carried?.dragged) drop(board);
  else if (!press || Math.hypot(event.x - press.x, event.y - press.y) > 3 * LEAST_DRAG) return;
  else if (carried) carryTo(board, place);
  else choose(board, place.agent === null ? null : { agent: board.data.names[place.agent] }, true);
}

/**
 * Whether the key was for carrying. Up and Down go through the houses, and Left and Right through partners.
 * @param {Board} board
 * @param {KeyboardEvent} event
 */
function carries(board, { key }) {
  const { names, counts, movable } = board.data;
  const selected = names.indexOf(board.selected?.agent ?? "");
  if (!carried) {
    if (key === " " && movable && selected >= 0) pickUp(board, selected);
    return Boolean(carried);
  }
  const { house, partner } = carried.move;
  const [across, down] = DIRECTIONS[key] ?? [];
  /** @type {(all: number[], now: number | null, step: number) => number | null} */
  const next = (all, now, step) => all.at((now === null ? Math.min(step, 0) : all.indexOf(now) + step) % all.length) ?? null;
  if (key === "Escape") putBack(board);
  else if (key === " " || key === "Enter") drop(board);
  else if (down) carryTo(board, { agent: null, house: next([...counts.keys()].filter((k) => counts[k]), house, down) });
  else if (across) carryTo(board, { agent: next(inReadingOrder(board, house), partner, across), house });
  else return false;
  reveal(board, "[data-role~=target]");
  return true;
}

/**
 * @param {Board} board
 * @param {number} house
 */
function inReadingOrder({ root, data: { held } }, house) {
  const place = (/** @type {Element} */ name, /** @type {string} */ axis) => Number(name.querySelector("circle")?.getAttribute(axis));
  return [...root.querySelectorAll(".houses [data-agent]")]
    .filter((name) => held[numberOf(name, "agent")] === house)
    .sort((a, b) => place(a, "cy") - place(b, "cy") || place(a, "cx") - place(b, "cx"))
    .map((name) => numberOf(name, "agent"));
}
