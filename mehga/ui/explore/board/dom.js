// Elements are described as data and patched in place, so focus, scrolling and typing survive an update.
// Text only ever becomes text nodes and attribute values, never markup.
const SVG = "http://www.w3.org/2000/svg";

export function h(tag, attributes = {}, ...children) {
  return { tag, attributes, children: children.flat(2).filter((child) => child || child === 0) };
}

export function patchChildren(parent, children) {
  const old = new Map([...parent.childNodes].map((node) => [node.patchKey, node]));
  const wanted = children.map((child, index) => {
    const key = child.tag ? `${child.tag}:${child.attributes.key ?? `#${index}`}` : `text#${index}`;
    const node = old.get(key) ?? Object.assign(create(child, parent), { patchKey: key });
    old.delete(key);
    patch(node, child);
    return node;
  });
  for (const node of old.values()) node.remove();
  let next = parent.firstChild;
  for (const node of wanted) {
    if (node === next) next = next.nextSibling;
    else parent.insertBefore(node, next);
  }
}

function create(child, parent) {
  if (!child.tag) return document.createTextNode("");
  const drawn = child.tag === "svg" || parent.namespaceURI === SVG;
  return drawn ? document.createElementNS(SVG, child.tag) : document.createElement(child.tag);
}

function patch(node, wanted) {
  const before = node.described;
  if (before === wanted) return;
  node.described = wanted;
  if (!wanted.tag) {
    node.data = wanted;
    return;
  }
  for (const name of Object.keys({ ...before?.attributes, ...wanted.attributes })) {
    const value = wanted.attributes[name];
    if (name === "key") continue;
    if (name === "text") fill(node, value);
    else if (name.startsWith("on")) node[name] = value;
    else if (value === before?.attributes[name]) continue;
    else if (value === undefined || value === null || value === false) node.removeAttribute(name);
    else node.setAttribute(name, value === true ? "" : value);
  }
  patchChildren(node, wanted.children);
}

function fill(input, text) {
  if (input.typing || input.value === text) return;
  input.value = text;
  if (input.matches("input:focus")) input.select();
}

export function classes(always, sometimes) {
  return [always, ...Object.keys(sometimes).filter((name) => sometimes[name])].join(" ");
}
