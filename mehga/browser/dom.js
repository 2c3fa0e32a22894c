// Makes and updates elements. Text only ever becomes text nodes and attribute values, never markup.
//
// `html` and `shape` make an element at once. `h` only describes one, for `patchChildren` to update in
// place, so that focus, scrolling and typing survive a redraw. Attributes mean the same to all three.

/**
 * `on…` is a listener. `text` is the value of a field, and is held back while the field's `typing` is set.
 * `key` tells a child from its siblings across redraws. Anything else goes to `setAttribute`.
 * @typedef {Record<string, any>} Attributes
 */
/** @typedef {string | number | false | null | undefined} Plain All but 0 are skipped when falsy. */
/** @typedef {Node | Plain | ChildList} Child */
/** @typedef {Child[]} ChildList */
/** @typedef {{ tag: string, attributes: Attributes, children: (Description | string | number)[] }} Description */
/** @typedef {Description | Plain | DescribedList} Described */
/** @typedef {Described[]} DescribedList */
/** @typedef {{ patchKey?: string, described?: Description | string | number }} Patched */

const SVG = "http://www.w3.org/2000/svg";

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return furnish(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function shape(tag, attributes = {}, ...children) {
  return furnish(document.createElementNS(SVG, tag), attributes, children);
}

/**
 * @template {ParentNode} Parent
 * @param {Parent} node
 * @param {Child[]} children
 */
export function replace(node, ...children) {
  node.replaceChildren(...shown(children));
  return node;
}

/**
 * Null, undefined and false remove the attribute, but ARIA's states spell out "true" and "false".
 * @param {Element} node
 * @param {string} name
 * @param {unknown} value
 */
export function setAttribute(node, name, value) {
  const flag = typeof value === "boolean" && !name.startsWith("aria-");
  if (value === null || value === undefined) node.removeAttribute(name);
  else if (flag) node.toggleAttribute(name, value);
  // Writing only changes keeps large drawings quick.
  else if (node.getAttribute(name) !== String(value)) node.setAttribute(name, String(value));
}

/**
 * `classes("row", { chosen: true, faded: false })` is "row chosen".
 * @param {(string | Record<string, unknown>)[]} parts
 */
export function classes(...parts) {
  return parts
    .flatMap((part) => (typeof part === "string" ? part : Object.keys(part).filter((name) => part[name])))
    .join(" ");
}

/**
 * Whether a key belongs to an input method. Safari ends the composition before it sends that Enter,
 * and then only the key code tells.
 * @param {KeyboardEvent} event
 */
export function isComposing(event) {
  return event.isComposing || event.keyCode === 229;
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {Described[]} children
 * @returns {Description}
 */
export function h(tag, attributes = {}, ...children) {
  return { tag, attributes, children: shown(children) };
}

/**
 * Makes the children of `parent` match their descriptions. One that is the very same object as last time
 * is skipped.
 * @param {Element | ShadowRoot} parent
 * @param {Described[]} children
 */
export function patchChildren(parent, children) {
  const present = /** @type {(ChildNode & Patched)[]} */ ([...parent.childNodes]);
  const old = new Map(present.map((node) => [node.patchKey, node]));
  const wanted = shown(children).map((child, index) => {
    const key = child.tag ? `${child.tag}:${child.attributes.key ?? `#${index}`}` : `text#${index}`;
    const node = old.get(key) ?? Object.assign(create(child.tag, parent), { patchKey: key });
    old.delete(key);
    patch(node, child);
    return node;
  });
  for (const node of old.values()) node.remove();
  let next = parent.firstChild;
  for (const node of wanted) {
    if (node === next) next = node.nextSibling;
    else parent.insertBefore(node, next);
  }
}

/**
 * @param {any[]} children
 * @returns {any[]}
 */
function shown(children) {
  return children.flat(Infinity).filter((child) => child || child === 0);
}

/**
 * @template {Element} Made
 * @param {Made} node
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function furnish(node, attributes, children) {
  update(node, {}, attributes);
  return replace(node, children);
}

/**
 * @param {string | undefined} tag
 * @param {Element | ShadowRoot} parent
 */
function create(tag, parent) {
  if (!tag) return document.createTextNode("");
  const drawn = tag === "svg" || parent instanceof SVGElement;
  return drawn ? document.createElementNS(SVG, tag) : document.createElement(tag);
}

/**
 * @param {Node & Patched} node
 * @param {Description | string | number} wanted
 */
function patch(node, wanted) {
  const before = node.described;
  if (before === wanted) return;
  node.described = wanted;
  if (typeof wanted !== "object") {
    node.textContent = String(wanted);
    return;
  }
  const element = /** @type {Element} */ (node);
  update(element, typeof before === "object" ? before.attributes : {}, wanted.attributes);
  patchChildren(element, wanted.children);
}

/**
 * @param {Element} node
 * @param {Attributes} before
 * @param {Attributes} wanted
 */
function update(node, before, wanted) {
  for (const name of Object.keys({ ...before, ...wanted })) {
    const value = wanted[name];
    if (name === "text") fill(/** @type {HTMLInputElement} */ (node), value);
    else if (name === "key" || value === before[name]) continue;
    else if (name.startsWith("on")) listen(node, name.slice(2), before[name], value);
    else setAttribute(node, name, value);
  }
}

/** @type {WeakMap<Element, Record<string, ((event: Event) => void) | undefined>>} */
const listeners = new WeakMap();

/**
 * Not through properties such as `ontouchstart`, which a desktop with a touch screen lacks. The registered
 * function never changes, so a redraw in the middle of an event neither drops nor repeats it.
 * @param {Element} node
 * @param {string} type
 * @param {unknown} before
 * @param {(event: Event) => void} listener
 */
function listen(node, type, before, listener) {
  listeners.set(node, { ...listeners.get(node), [type]: listener || undefined });
  if (!before) node.addEventListener(type, dispatch);
}

/** @param {Event} event */
function dispatch(event) {
  listeners.get(/** @type {Element} */ (event.currentTarget))?.[event.type]?.(event);
}

/**
 * @param {HTMLInputElement & { typing?: unknown }} input
 * @param {string} text
 */
function fill(input, text = "") {
  if (input.typing || input.value === text) return;
  input.value = text;
  if (input.matches("input:focus")) input.select();
}
