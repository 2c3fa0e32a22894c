// The Bags view: select a bag, an agent or a tie, and see it in both pictures.
import { holding, sidesOf, widthOf } from "./bags.js";
import { captionOf, checklist } from "./caption.js";
import { bagFace } from "./tree.js";
import { counted, people } from "./words.js";

const SIDE_COLOURS = 4;
const MOST_SIDES_LISTED = 4;
const MOST_BAGS_COMPARED = 150;

export class BagsView {
  static title = "Bags";
  static hint = "Select a bag, an agent or a tie.";
  noun = "bag";

  // `memory` outlives the view, so that a visit to another page loses nothing.
  constructor(data, memory) {
    Object.assign(this, { data, memory, names: data.names, tree: data.tree });
  }

  onNode(node) {
    this.memory.pick = { node };
  }

  onAgent(agent) {
    this.memory.pick = { agent };
  }

  onTie(u, v) {
    this.memory.pick = { tie: [u, v] };
  }

  frame() {
    const pick = (this.memory.pick ??= { node: this.firstNode() });
    let marks;
    if ("node" in pick) marks = this.nodeMarks(pick.node);
    else marks = "agent" in pick ? this.agentMarks(pick.agent) : this.tieMarks(...pick.tie);
    return {
      ...this.surroundings(marks.condition),
      ...marks,
      graph: { ...marks.graph, tiesSelectable: true },
    };
  }

  surroundings(condition) {
    const { bags } = this.tree;
    const width = widthOf(bags);
    return {
      drawing: {
        family: `bags ${this.data.treeKey}`,
        tree: this.tree,
        face: (node) => bagFace(this.names, bags[node], node + 1),
      },
      labels: {
        title: "Tree of bags",
        about: `${counted(bags.length, "bag")}; the largest holds ${width + 1}, so the width is ${width}`,
        footer: checklist(undefined, condition),
      },
    };
  }

  // The bag that splits the graph most evenly makes the best first picture.
  firstNode() {
    const nodes = [...this.tree.bags.keys()];
    if (nodes.length > MOST_BAGS_COMPARED) return this.tree.parents.indexOf(null);
    const cutOff = nodes.map((node) => {
      const sizes = sidesOf(this.tree, node).map((side) => side.agents.length);
      return sizes.reduce((sum, size) => sum + size, 0) - Math.max(0, ...sizes);
    });
    return cutOff.indexOf(Math.max(...cutOff));
  }

  nodeMarks(node) {
    const bag = this.tree.bags[node];
    const sides = sidesOf(this.tree, node)
      .filter((side) => side.agents.length)
      .sort((a, b) => b.agents.length - a.agents.length)
      .map((side, index) => ({
        ...side,
        role: `side-${index % SIDE_COLOURS}`,
        tag: index < 26 ? String.fromCharCode(65 + index) : null,
        text: people(this.names, side.agents, 5),
      }));
    const keys = sides.slice(0, MOST_SIDES_LISTED);
    if (sides.length > keys.length)
      keys.push({ text: `and ${counted(sides.length - keys.length, "more side")}` });
    let text = `It separates the rest into ${sides.length} sides: no tie leads from one side to another.`;
    if (sides.length === 1)
      text = "Everyone else is on one side of it. Try a bag nearer the middle, an agent or a tie.";
    if (sides.length === 0) text = "Nobody is left for it to separate.";
    return {
      ...this.separation(node, sides),
      caption: captionOf(`Bag ${node + 1} holds ${people(this.names, bag)}.`, text, keys),
    };
  }

  separation(node, sides) {
    const bag = new Set(this.tree.bags[node]);
    const sideOfAgent = new Map(sides.flatMap((side) => side.agents.map((agent) => [agent, side])));
    const sideOfNode = new Map(sides.flatMap((side) => side.nodes.map((other) => [other, side.role])));
    return {
      graph: {
        agent: (agent) => (bag.has(agent) ? { role: "bag" } : (sideOfAgent.get(agent) ?? { role: "faded" })),
        tie: (u, v) => (bag.has(u) && bag.has(v) ? "bag" : (sideOfAgent.get(u) ?? sideOfAgent.get(v))?.role),
      },
      bags: {
        picked: node,
        node: (other) => (other === node ? "bag" : sideOfNode.get(other)),
        link: (child, parent) => sideOfNode.get(child === node ? parent : child),
      },
    };
  }

  agentMarks(agent) {
    const name = this.names[agent];
    const homes = holding(this.tree, agent);
    const company = new Set(homes.flatMap((node) => this.tree.bags[node]));
    let headline = `${name} is in ${counted(homes.length, this.noun)}, which form one connected subtree.`;
    let text = `All ${name}’s ties lie inside that subtree, so no other part of the tree needs to know ${name}’s house.`;
    if (homes.length === 1) {
      headline = `${name} is in just one ${this.noun}.`;
      text = `So all ${name}’s ties lie inside it, and no other part of the tree needs to know ${name}’s house.`;
    } else if (homes.length === 0) {
      headline = `${name} has no ties, and is left out.`;
      text = "Someone who cannot envy or be envied needs no table, and takes a house that is left over.";
    }
    return {
      condition: 2,
      caption: captionOf(headline, text),
      graph: {
        agent: (other) =>
          other === agent ? { role: "bag", picked: true } : { role: company.has(other) ? null : "faded" },
        tie: (u, v) => (u === agent || v === agent ? "bag" : "faded"),
      },
      bags: this.subtreeMarks(homes, [agent]),
    };
  }

  tieMarks(u, v) {
    const homes = holding(this.tree, u, v);
    const where = homes.length === 1 ? this.nodeName(homes[0]) : counted(homes.length, this.noun);
    return {
      condition: 1,
      caption: captionOf(
        `The tie between ${this.names[u]} and ${this.names[v]} is inside ${where}.`,
        "There both their houses are known at once, so the envy between them can be counted.",
      ),
      graph: {
        agent: (agent) => ({ role: agent === u || agent === v ? "bag" : null }),
        tie: (a, b) => (a === u && b === v ? "bag" : null),
      },
      bags: this.subtreeMarks(homes, [u, v]),
    };
  }

  nodeName(node) {
    return `bag ${node + 1}`;
  }

  subtreeMarks(homes, members) {
    const inside = new Set(homes);
    return {
      members,
      inView: homes[0],
      node: (node) => (inside.has(node) ? "lit" : "faded"),
      link: (child, parent) => (inside.has(child) && inside.has(parent) ? "bag" : null),
    };
  }
}
