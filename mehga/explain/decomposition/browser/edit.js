// The Edit bags view: change the bags freely, and see at once which condition breaks and for whom.
import { holding, offendersIn, widthOf } from "./bags.js";
import { captionOf, checklist } from "./caption.js";
import { bagFace } from "./tree.js";
import { counted, listed, people } from "./words.js";

export class EditView {
  static title = "Edit bags";
  static hint = "Select a bag, then click agents.";

  // `memory.history` holds every version of the bags, each with the bag that was selected.
  constructor(data, memory, { send }) {
    Object.assign(this, { data, memory, names: data.names, send });
    this.whyNot = data.edges ? null : data.whyNotByHand;
    memory.history ??= [];
    // Editing goes on from the decomposition in use, and Undo leads back to earlier edits.
    if (memory.treeKey !== data.treeKey) {
      Object.assign(memory, { treeKey: data.treeKey, start: data.tree });
      memory.history.push({ tree: data.tree, picked: data.tree.parents.indexOf(null) });
    }
  }

  get now() {
    return this.memory.history.at(-1);
  }

  change(bags, parents, picked) {
    this.memory.history.push({ tree: { bags, parents }, picked });
  }

  onNode(node) {
    this.now.picked = node;
  }

  onAgent(agent) {
    const { tree, picked } = this.now;
    const bag = tree.bags[picked];
    const toggled = bag.includes(agent)
      ? bag.filter((other) => other !== agent)
      : [...bag, agent].sort((a, b) => a - b);
    this.change(tree.bags.with(picked, toggled), tree.parents, picked);
  }

  addBag() {
    const { tree, picked } = this.now;
    this.change([...tree.bags, []], [...tree.parents, picked], tree.bags.length);
  }

  // The bag's other neighbours are linked to its parent, or to the child that becomes the root.
  removeBag() {
    const { tree, picked } = this.now;
    const heir = tree.parents[picked] ?? tree.parents.indexOf(picked);
    const renumbered = (node) => (node !== null && node > picked ? node - 1 : node);
    const parents = tree.parents.map((parent, node) => {
      if (parent !== picked) return renumbered(parent);
      return node === heir ? null : renumbered(heir);
    });
    this.change(tree.bags.toSpliced(picked, 1), parents.toSpliced(picked, 1), renumbered(heir));
  }

  offenders() {
    return (this.now.offenders ??= offendersIn(this.now.tree, this.names.length, this.data.edges));
  }

  get valid() {
    return Object.values(this.offenders()).every((found) => !found.length);
  }

  get built() {
    return !this.whyNot && this.now.tree !== this.memory.start && this.valid ? this.now.tree : null;
  }

  tools() {
    const { tree } = this.now;
    return [
      { label: "Undo", off: this.memory.history.length < 2, act: () => this.memory.history.pop() },
      { label: "Clear", act: () => this.change([[]], [null], 0) },
      { label: "Add a bag", act: () => this.addBag() },
      { label: "Remove bag", off: tree.bags.length < 2, act: () => this.removeBag() },
      { label: "Use this decomposition", primary: true, sends: true, off: !this.valid, act: () => this.send(tree) },
    ];
  }

  frame() {
    const { tree, picked } = this.now;
    const { homeless, uncovered, scattered } = this.offenders();
    const bag = new Set(tree.bags[picked]);
    const faulty = new Set([...homeless, ...scattered]);
    const loose = new Set(uncovered.map(String));
    const apart = new Set(scattered.length ? holding(tree, scattered[0]) : []);
    return {
      drawing: {
        family: `edit ${this.data.graphKey}`,
        tree,
        face: (node) => bagFace(this.names, tree.bags[node], node + 1),
      },
      labels: {
        title: "Your bags",
        about: `${counted(tree.bags.length, "bag")}, width ${Math.max(widthOf(tree.bags), 0)}; the best ${this.data.best.exact ? "possible" : "known"} is ${this.data.best.width}`,
        footer: checklist([homeless, uncovered, scattered].map((found) => !found.length)),
      },
      caption: this.words(),
      graph: {
        agent: (agent) => ({
          role: bag.has(agent) ? "bag" : null,
          picked: bag.has(agent),
          fault: faulty.has(agent),
          tag: faulty.has(agent) ? "!" : null,
        }),
        tie: (u, v) => {
          if (loose.has(String([u, v]))) return "fault";
          return bag.has(u) && bag.has(v) ? "bag" : null;
        },
      },
      bags: {
        picked,
        members: scattered.slice(0, 1),
        node: (node) => (node === picked ? "bag" : apart.has(node) ? "fault" : null),
      },
    };
  }

  words() {
    const { homeless, uncovered, scattered } = this.offenders();
    const ties = uncovered.map(([u, v]) => `${this.names[u]}–${this.names[v]}`);
    const faults = [
      homeless.length && `In no bag: ${people(this.names, homeless, 4)}`,
      uncovered.length && `No bag holds the ${ties.length === 1 ? "tie" : "ties"} ${listed(ties, 3)}`,
      scattered.length && `Bags not connected for ${people(this.names, scattered, 4)}`,
    ].filter(Boolean);
    return captionOf(
      faults.length ? "This is not a tree decomposition yet." : "All three conditions hold.",
      `Click an agent to put them into bag ${this.now.picked + 1} or take them out.${faults.length ? "" : " Can you shrink a bag without breaking a condition?"}`,
      faults.map((text) => ({ role: "fault", tag: "!", text })),
    );
  }
}
