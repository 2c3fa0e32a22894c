// The Nice form view: the very nodes that the treewidth algorithm fills a table for.
import { sidesOf } from "./bags.js";
import { BagsView } from "./browse.js";
import { captionOf } from "./caption.js";
import { html } from "../../../browser/dom.js";
import { nameChips } from "./tree.js";
import { counted, people } from "./words.js";

const KINDS = {
  leaf: "start empty",
  introduce: "add one agent",
  forget: "drop one",
  join: "merge two branches",
};
const MOST_NAMES_IN_A_ROW = 7;

export class NiceView extends BagsView {
  static title = "Nice form";
  static hint = "The same bags, changing one agent at a time. Each node gets a table.";
  noun = "node";

  constructor(data, memory, { send }) {
    super(data, memory);
    Object.assign(this, { tree: data.nice, whyNot: data.nice.whyNot, send });
  }

  tools() {
    const { node } = this.memory.pick;
    return [
      {
        label: "Open this node in Steps",
        primary: true,
        sends: true,
        off: node === undefined,
        act: () => this.onOpen(node),
      },
    ];
  }

  onOpen(node) {
    this.send({ node });
  }

  firstNode() {
    const join = this.tree.kinds.lastIndexOf("join");
    return join >= 0 ? join : Math.floor(this.tree.kinds.length / 2);
  }

  nodeName() {
    return "one node";
  }

  surroundings() {
    const kindKey = ([kind, meaning]) =>
      html("span", { class: "kind-key" }, html("span", { class: `kind ${kind}` }, kind), meaning);
    return {
      drawing: {
        family: `nice ${this.data.treeKey}`,
        tree: this.tree,
        compact: true,
        face: (node) => this.face(node),
      },
      labels: {
        title: "Read from the bottom up",
        about: `${counted(this.tree.bags.length, "node")}, ${this.entries(this.tree.total)} in all`,
        footer: [
          ...Object.entries(KINDS).map(kindKey),
          html("span", { class: "kind-key" }, html("span", { class: "size" }, "9"), "table size"),
        ],
      },
    };
  }

  entries(size) {
    if (size === "1") return "1 entry";
    return `${this.tree.counted || !/^\d/.test(size) ? "" : "up to "}${size} entries`;
  }

  step(node) {
    const agent = this.tree.agents[node];
    return agent === null ? this.tree.kinds[node] : `${this.tree.kinds[node]} ${this.names[agent]}`;
  }

  face(node) {
    const [bag, size] = [this.tree.bags[node], this.tree.sizes[node]];
    return {
      label: `${this.step(node)}; bag: ${people(this.names, bag)}; table size ${size}`,
      parts: [
        html("span", { class: `kind ${this.tree.kinds[node]}` }, this.step(node)),
        html("span", { class: "names" }, ...nameChips(this.names, bag, MOST_NAMES_IN_A_ROW)),
        html("span", { class: "size" }, size),
      ],
    };
  }

  nodeMarks(node) {
    const isJoin = this.tree.kinds[node] === "join";
    const sides = sidesOf(this.tree, node).map((side, index) => {
      const [role, tag, title] = this.sideStyle(side.above, isJoin ? index : null);
      return { ...side, role, tag, text: `${title}: ${people(this.names, side.agents, 4)}` };
    });
    const step = this.step(node);
    const headline = `${step[0].toUpperCase()}${step.slice(1)}: its full table has ${this.entries(this.tree.sizes[node])}.`;
    const keys = sides.filter((side) => side.agents.length);
    const caption = captionOf(headline, this.meaning(node), keys);
    return { ...this.separation(node, sides), caption: caption.toSpliced(1, 0, this.arithmetic(node)) };
  }

  // Once opened, it stays open from node to node.
  arithmetic(node) {
    const lines = [...this.tree.working[node], this.tree.sum];
    const ontoggle = ({ target }) => (this.memory.arithmetic = target.open);
    const summary = html("summary", {}, `Why ${this.tree.sizes[node]}, and ${this.tree.total} in all?`);
    return html("details", { open: Boolean(this.memory.arithmetic), ontoggle }, summary, lines.join(" "));
  }

  sideStyle(above, branch) {
    if (above) return ["later", null, "Still to come"];
    if (branch === null) return ["side-1", "✓", "Done below"];
    return branch === 0 ? ["side-1", "L", "Left branch"] : ["side-0", "R", "Right branch"];
  }

  meaning(node) {
    const name = this.names[this.tree.agents[node]];
    if (this.tree.parents[node] === null) {
      return "This is the root. Everyone has been placed and forgotten, so its best entry is the least total envy.";
    }
    return {
      leaf: "A branch starts here, with nobody placed, no house used and no envy.",
      introduce: `${name} enters the bag and is tried in each type of house. The envy on ${name}’s ties inside the bag is added.`,
      forget: `All ${name}’s ties have been counted, so ${name} leaves the bag. Entries that now look alike keep only their least envy.`,
      join: "Two branches with the same bag meet. Each has counted the ties inside the bag, so that envy is subtracted once.",
    }[this.tree.kinds[node]];
  }
}
