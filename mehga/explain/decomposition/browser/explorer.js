// Ties the five views to the two pictures. It needs no server: a host that has one sets `send` and `report`.
import { BagsView } from "./browse.js";
import { EliminateView } from "./build.js";
import { captionOf } from "./caption.js";
import { html, setAttribute } from "../../../browser/dom.js";
import { EditView } from "./edit.js";
import { GraphPane } from "./graph.js";
import { NiceView } from "./nice.js";
import { keepOneStop, makeRoving } from "../../../browser/roving.js";
import { SeparatorsView } from "./separators.js";
import { TreePane } from "./tree.js";
import viewStyle from "../../../browser/graph/view.css";
import graphStyle from "./graph.css";
import keysStyle from "./keys.css";
import pageStyle from "./page.css";
import markup from "./page.html";
import rolesStyle from "./roles.css";
import treeStyle from "./tree.css";

const VIEWS = { bags: BagsView, nice: NiceView, eliminate: EliminateView, separators: SeparatorsView, edit: EditView };
const KEY_NAMES = { " ": "Space", ArrowLeft: "←", ArrowRight: "→" };
const NO_BAGS = { bags: [], parents: [] };

export const STYLES = [viewStyle, pageStyle, rolesStyle, graphStyle, treeStyle, keysStyle];

export class Explorer {
  /** @type {((request: unknown) => void) | undefined} */
  send;
  /** @type {((built: unknown) => void) | undefined} */
  report;
  onDraw = () => {};

  // `remembered` has the name of the `view`, and each view's `memories`.
  constructor(parent, remembered, views = Object.keys(VIEWS)) {
    const root = html("div", { class: "explorer" });
    root.innerHTML = markup;
    parent.append(root);
    this.root = root;
    this.remembered = remembered;
    this.tabs = root.querySelector(".tabs");
    this.toolbar = root.querySelector(".tools");
    this.said = root.querySelector(".said");
    const relay =
      (name) =>
      (...details) =>
        this.act(() => this.view[name]?.(...details));
    this.graph = new GraphPane(root.querySelector(".graph-pane"), {
      onAgent: relay("onAgent"),
      onTie: relay("onTie"),
      onPoint: (agent) => !this.view.whyNot && this.view.onPoint?.(agent) && this.redraw(),
    });
    this.tree = new TreePane(root.querySelector(".tree-pane"), {
      onNode: relay("onNode"),
      onOpen: relay("onOpen"),
    });
    for (const name of views) {
      const attributes = {
        type: "button",
        role: "tab",
        id: `tab-${name}`,
        tabindex: -1,
        "aria-controls": "panes",
      };
      this.tabs.appendChild(html("button", attributes, VIEWS[name].title)).onclick = () => this.open(name);
    }
    makeRoving(this.tabs);
    new ResizeObserver(() => this.refit()).observe(root.querySelector(".tree-pane"));
    document.fonts.ready.then(() => this.refit());
    this.onKey = (event) => this.useShortcut(event);
  }

  destroy() {
    this.view?.pause?.();
    document.removeEventListener("keydown", this.onKey);
  }

  receive(data) {
    const { remembered } = this;
    document.addEventListener("keydown", this.onKey);
    const { graphKey, treeKey, adoptions, draft } = data;
    const changed = graphKey !== this.data?.graphKey || treeKey !== this.data?.treeKey;
    if (graphKey !== this.data?.graphKey) this.graph.load(data);
    this.data = data;
    if (graphKey !== remembered.graphKey) remembered.memories = {};
    if (treeKey !== remembered.treeKey) {
      // Work done by hand stays; selections belong to the old tree.
      const { eliminate, separators, edit } = remembered.memories;
      remembered.memories = { eliminate, separators, edit: edit?.history?.length > 1 ? edit : undefined };
    }
    let view = null;
    if (adoptions > (remembered.adoptions ?? adoptions)) view = "bags";
    if (draft && draft.number !== remembered.draft) {
      remembered.memories.edit = { treeKey, history: [{ tree: draft, picked: draft.parents.indexOf(null) }] };
      view = "edit";
    }
    Object.assign(remembered, { graphKey, treeKey, adoptions, draft: draft?.number });
    if (view || changed) this.open(view ?? remembered.view);
  }

  open(name) {
    const { remembered } = this;
    this.view?.pause?.();
    remembered.view = name;
    const services = { send: (request) => this.send?.(request), redraw: () => this.tick() };
    this.view = new VIEWS[name](this.data, (remembered.memories[name] ??= {}), services);
    for (const tab of this.tabs.children) setAttribute(tab, "aria-selected", tab.id === `tab-${name}`);
    keepOneStop(this.tabs, this.tabs.querySelector(`#tab-${name}`));
    this.root.querySelector(".hint").textContent = this.view.whyNot ? "" : VIEWS[name].hint;
    this.root.querySelector(".panes").setAttribute("aria-labelledby", `tab-${name}`);
    this.redraw();
  }

  act(change) {
    if (this.view.whyNot) return;
    change();
    this.redraw();
  }

  tick() {
    if (this.root.isConnected) this.redraw();
    else this.view.pause();
  }

  redraw() {
    const frame = this.view.whyNot ? this.refusal() : this.view.frame();
    this.tools = (!this.view.whyNot && this.view.tools?.()) || [];
    this.tools = this.tools.filter(({ sends }) => this.send || !sends);
    // The page's heading gives the width too (see ui/decomposition/screen.css).
    this.root.getRootNode().host.toggleAttribute("data-hides-width", Boolean(this.view.hidesWidth));
    this.showTools();
    this.reportBuilt();
    this.said.replaceChildren(...frame.caption);
    this.graph.paint(frame.graph);
    this.tree.label(frame.labels);
    this.tree.draw(frame.drawing);
    this.tree.paint(frame.bags);
    this.onDraw();
  }

  // The page's heading, Solve with it and Export go by the decomposition on screen.
  reportBuilt() {
    const built = this.view.built ?? null;
    if (JSON.stringify(built) !== (this.reported ?? "null")) this.report?.(built);
    this.reported = JSON.stringify(built);
  }

  refusal() {
    return {
      caption: captionOf(
        "This view is not available for this graph.",
        "The Bags view still shows its decomposition.",
      ),
      graph: { agent: () => ({}), tie: () => null },
      labels: { title: this.view.constructor.title, empty: this.view.whyNot },
      drawing: { family: "none", tree: NO_BAGS },
      bags: {},
    };
  }

  // Buttons are reused and never really disabled, so that the keyboard's focus is not lost.
  showTools() {
    [...this.toolbar.children].slice(this.tools.length).forEach((button) => button.remove());
    this.tools.forEach(({ label, key, primary, off, act }, index) => {
      const button =
        this.toolbar.children[index] ?? this.toolbar.appendChild(html("button", { type: "button" }));
      if (button.textContent !== label) button.textContent = label;
      button.classList.toggle("primary", Boolean(primary));
      setAttribute(button, "aria-disabled", Boolean(off));
      setAttribute(button, "title", key && `${label} (${KEY_NAMES[key]})`);
      button.onclick = () => off || this.act(act);
    });
  }

  // Shortcuts work unless the focus is on something that has its own use for the key.
  useShortcut(event) {
    if (!this.root.isConnected) return document.removeEventListener("keydown", this.onKey);
    const tool = this.tools.find(({ key }) => key === event.key);
    const [target] = event.composedPath();
    const onTool = this.toolbar.contains(target) && event.key !== " ";
    const idle = !target.closest("button, a, input, textarea, select, [role=dialog], [role=menu]");
    if (
      !tool ||
      event.defaultPrevented ||
      event.altKey ||
      event.ctrlKey ||
      event.metaKey ||
      !(idle || onTool)
    )
      return;
    event.preventDefault();
    if (!tool.off) this.act(tool.act);
  }

  refit() {
    if (!this.view || !this.root.offsetWidth) return;
    this.tree.arrange();
    Object.assign(this.tree, { lastRevealed: null, refitted: true });
    this.redraw();
  }
}
