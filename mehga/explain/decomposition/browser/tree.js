// The tree of bags: a button for each, laid out tidily over a sheet of links.
import { Camera } from "../../../browser/camera.js";
import { html, setAttribute, shape } from "../../../browser/dom.js";
import { keepOneStop, makeRoving } from "../../../browser/roving.js";
import { addZoomButtons } from "./graph.js";
import { tidyLayout } from "./tidy.js";
import { people } from "./words.js";

const MOST_NAMES = 12;
const MOST_GLIDING = 40;
const LETTERS_IN_A_ROW = 30;
// A tree is turned on its side only if that makes it clearly larger.
const SIDEWAYS_GAIN = 1.2;
// Unless asked to, a tree is never shrunk below the first: it scrolls instead.
const ZOOM_LIMITS = [0.72, 1.4];

// The face of a bag. `lead` is an agent to put first and set apart.
export function bagFace(names, bag, number, lead = null) {
  const ordered = lead === null ? bag : [lead, ...bag.filter((agent) => agent !== lead)];
  const chips = nameChips(names, ordered, MOST_NAMES);
  if (lead !== null) chips[0].classList.add("lead");
  const letters = chips.reduce((sum, chip) => sum + chip.textContent.length + 2, 0);
  const columns = Math.ceil(chips.length / Math.ceil(letters / LETTERS_IN_A_ROW));
  return {
    label: `Bag ${number}: ${people(names, ordered, MOST_NAMES)}`,
    parts: [
      html("span", { class: "number" }, String(number)),
      html("span", { class: "names", style: `--columns: ${columns}` }, ...chips),
    ],
  };
}

export function nameChips(names, bag, most) {
  const shown = bag.length > most ? bag.slice(0, most - 1) : bag;
  const chips = shown.map((agent) => html("span", { class: "chip", "data-member": agent }, names[agent]));
  if (shown.length < bag.length)
    chips.push(html("span", { class: "more" }, `+${bag.length - shown.length}`));
  return bag.length ? chips : [html("span", { class: "more" }, "empty")];
}

export class TreePane {
  constructor(pane, { onNode, onOpen }) {
    this.pane = pane;
    [this.window, this.room, this.sheet] = [".window", ".room", ".sheet"].map((part) => pane.querySelector(part));
    this.camera = new Camera(this.window, { scrolls: true, moved: () => this.followCamera() });
    this.camera.limits = ZOOM_LIMITS;
    this.window.addEventListener("scroll", () => Object.assign(this.camera, this.middle()));
    addZoomButtons(pane, "tree", this.camera);
    this.links = shape("svg", { class: "links", "aria-hidden": true });
    this.holder = html("div", { class: "cards", role: "group", "aria-label": "Bags" });
    this.sheet.append(this.links, this.holder);
    this.cards = [];
    this.lines = [];
    makeRoving(this.holder);
    for (const [type, act] of Object.entries({ click: onNode, dblclick: onOpen })) {
      this.holder.addEventListener(type, ({ target }) => {
        const card = target.closest(".card");
        if (card) act(Number(card.dataset.node));
      });
    }
  }

  // The window scrolls natively, so the camera and the scroll position follow each other.
  followCamera() {
    const { box, zoom, x, y, showsAll } = this.camera;
    const [width, height] = box.slice(2);
    Object.assign(this.sheet.style, { width: `${width}px`, height: `${height}px`, scale: zoom });
    Object.assign(this.room.style, { width: `${width * zoom}px`, height: `${height * zoom}px` });
    this.window.classList.toggle("partial", !showsAll);
    const now = this.middle();
    this.window.scrollBy((x - now.x) * zoom, (y - now.y) * zoom);
  }

  middle() {
    const [frame, sheet] = [this.window, this.sheet].map((part) => part.getBoundingClientRect());
    const { zoom } = this.camera;
    return { x: (frame.x + frame.width / 2 - sheet.x) / zoom, y: (frame.y + frame.height / 2 - sheet.y) / zoom };
  }

  // While `family` is the same, cards are kept and glide to their new places.
  draw({ family, tree, face, compact = false }) {
    if (tree === this.tree && family === this.family) return;
    const kept = family === this.family ? tree.bags.length : 0;
    for (const drawn of [...this.cards.splice(kept), ...this.lines.splice(kept)]) drawn.remove();
    if (family !== this.family) this.camera.steered = false;
    Object.assign(this, { family, tree, compact });
    this.holder.classList.toggle("compact", compact);
    this.sheet.classList.toggle("gliding", tree.bags.length <= MOST_GLIDING);
    for (const node of tree.bags.keys()) {
      this.cards[node] ??= this.holder.appendChild(
        html("button", { type: "button", class: "card new", tabindex: -1, "data-node": node }),
      );
      this.lines[node] ??= this.links.appendChild(shape("path"));
      const { label, parts } = face(node);
      setAttribute(this.cards[node], "aria-label", label);
      this.cards[node].replaceChildren(...parts);
    }
    keepOneStop(this.holder);
    this.arrange();
  }

  arrange() {
    const { parents } = this.tree;
    if (this.compact) this.alignColumns();
    this.sizes = this.cards.map((card) => [card.offsetWidth, card.offsetHeight]);
    this.camera.measure();
    this.layout = this.bestLayout(parents);
    const { centres, size } = this.layout;
    this.cards.forEach((card, node) => {
      const [[x, y], [width, height]] = [centres[node], this.sizes[node]];
      card.style.translate = `${x - width / 2}px ${y - height / 2}px`;
    });
    parents.forEach((parent, node) =>
      setAttribute(this.lines[node], "d", parent === null ? null : this.curve(parent, node)),
    );
    this.camera.box = [0, 0, Math.max(size[0], 1), Math.max(size[1], 1)];
    this.camera.settle();
    // Measuring settles the new cards in place; only later moves are animated.
    this.holder.getBoundingClientRect();
    this.cards.forEach((card) => card.classList.remove("new"));
  }

  // Rows read like a table when their parts line up.
  alignColumns() {
    for (const part of ["kind", "names", "size"]) {
      this.holder.style.removeProperty(`--${part}`);
      const widths = [...this.holder.querySelectorAll(`.${part}`)].map((cell) => cell.offsetWidth);
      this.holder.style.setProperty(`--${part}`, `${Math.max(...widths) + 1}px`);
    }
  }

  bestLayout(parents) {
    const spacing = this.compact ? { gap: 18, levelGap: 8 } : { gap: 20, levelGap: 42 };
    const upright = tidyLayout(parents, this.sizes, spacing);
    if (this.compact) return upright;
    const sideways = tidyLayout(parents, this.sizes, { gap: 10, levelGap: 32, sideways: true });
    const fit = (layout) => Math.min(this.camera.filling(layout.size), 1.1);
    return fit(sideways) > SIDEWAYS_GAIN * fit(upright) ? sideways : upright;
  }

  curve(parent, child) {
    const { centres, sideways } = this.layout;
    const [[px, py], [cx, cy]] = [centres[parent], centres[child]];
    // Rows are too close for a slanting line, so a branch leaves its join by the side.
    if (this.compact) return px === cx ? `M${px},${py}V${cy}` : `M${px},${py}H${cx}V${cy}`;
    if (sideways) {
      const [from, to] = [px + this.sizes[parent][0] / 2, cx - this.sizes[child][0] / 2];
      return `M${from},${py}C${(from + to) / 2},${py} ${(from + to) / 2},${cy} ${to},${cy}`;
    }
    const [from, to] = [py + this.sizes[parent][1] / 2, cy - this.sizes[child][1] / 2];
    return `M${px},${from}C${px},${(from + to) / 2} ${cx},${(from + to) / 2} ${cx},${to}`;
  }

  // `node(i)` and `link(child, parent)` give roles; the names of `members` are picked out in every bag.
  paint({ node, link = () => null, picked = null, members = [], inView = picked }) {
    this.cards.forEach((card, index) => {
      setAttribute(card, "data-role", node(index));
      setAttribute(card, "aria-pressed", index === picked);
      setAttribute(
        this.lines[index],
        "data-role",
        this.tree.parents[index] === null ? null : link(index, this.tree.parents[index]),
      );
    });
    for (const chip of this.holder.querySelectorAll(".chip.on")) chip.classList.remove("on");
    for (const agent of members) {
      for (const chip of this.holder.querySelectorAll(`[data-member="${agent}"]`)) chip.classList.add("on");
    }
    const shown = this.cards[inView];
    if (shown && shown !== this.lastRevealed) {
      const [[x, y], [width, height]] = [this.layout.centres[inView], this.sizes[inView]];
      this.camera.reveal([x - width / 2, y - height / 2, width, height], this.refitted);
      if (!this.holder.matches(":focus-within")) keepOneStop(this.holder, shown);
    }
    Object.assign(this, { lastRevealed: shown, refitted: false });
  }

  label({ title, about = "", empty = "", footer = [] }) {
    this.pane.querySelector("h3").textContent = title;
    this.pane.querySelector(".about").textContent = about;
    this.pane.querySelector(".empty").textContent = empty;
    this.pane.querySelector("footer").replaceChildren(...footer);
  }
}
