// The Eliminate view: a decomposition grows as agents are eliminated, by hand or in the best order known.
import { widthOf } from "./bags.js";
import { captionOf } from "./caption.js";
import { html } from "../../../browser/dom.js";
import { bagFace } from "./tree.js";
import { counted, listed, people } from "./words.js";

const WHOLE_PLAY_MS = 30_000;
const [QUICKEST_STEP_MS, SLOWEST_STEP_MS] = [150, 2_000];
const MOST_FILLS_DRAWN = 2_000;

// The pairs among `agents` who have no tie.
function strangersAmong(agents, friends) {
  return agents.flatMap((u, at) =>
    agents
      .slice(at + 1)
      .filter((v) => !friends[u].has(v))
      .map((v) => ({ u, v })),
  );
}

// The state of the graph, and the forest of bags, after eliminating `order`. Node i is the bag of step i.
function eliminateAll(agentCount, edges, order) {
  const friends = Array.from({ length: agentCount }, () => new Set());
  const tie = (u, v) => [friends[u].add(v), friends[v].add(u)];
  edges.forEach(([u, v]) => tie(u, v));
  const steps = order.map((agent) => {
    const around = [...friends[agent]].sort((a, b) => a - b);
    const fills = strangersAmong(around, friends);
    fills.forEach(({ u, v }) => tie(u, v));
    around.forEach((friend) => friends[friend].delete(agent));
    return { agent, around, fills };
  });
  const turns = new Map(order.map((agent, turn) => [agent, turn]));
  const parents = steps.map(({ around }) => {
    const next = Math.min(...around.map((agent) => turns.get(agent) ?? Infinity));
    return next === Infinity ? null : next;
  });
  return {
    friends,
    steps,
    turns,
    tree: { bags: steps.map(({ agent, around }) => [agent, ...around]), parents },
  };
}

export class EliminateView {
  static title = "Eliminate";
  static hint = "Build a decomposition, one agent at a time.";

  constructor(data, memory, { send, redraw }) {
    Object.assign(this, { data, memory, names: data.names, send, redraw, pointedAt: null, timer: null });
    this.whyNot = data.edges ? null : data.whyNotByHand;
    memory.undone ??= [];
    if (data.edges) this.setOrder(memory.order ?? []);
  }

  setOrder(order) {
    this.memory.order = order;
    this.state = eliminateAll(this.names.length, this.data.edges, order);
    this.shownStep = this.finished ? null : order.length - 1;
    this.pointedAt = null;
    if (this.finished) this.pause();
  }

  get finished() {
    return this.memory.order.length === this.names.length;
  }

  get built() {
    return !this.whyNot && this.finished ? { order: this.memory.order } : null;
  }

  // The best width is the answer to the exercise.
  get hidesWidth() {
    return !this.whyNot && !this.finished && !this.memory.revealed;
  }

  get followsBest() {
    return this.memory.order.every((agent, turn) => agent === this.data.best.order[turn]);
  }

  // Steps taken back come first; then the best order known; off that, an agent with the fewest ties.
  suggestion() {
    if (this.memory.undone.length) return this.memory.undone.pop();
    if (this.followsBest) return this.data.best.order[this.memory.order.length];
    const { friends, turns } = this.state;
    const left = [...friends.keys()].filter((agent) => !turns.has(agent));
    return left.reduce((best, agent) => (friends[agent].size < friends[best].size ? agent : best));
  }

  forward() {
    if (!this.finished) this.setOrder([...this.memory.order, this.suggestion()]);
  }

  back() {
    this.memory.undone.push(...this.memory.order.slice(-1));
    this.setOrder(this.memory.order.slice(0, -1));
  }

  restart() {
    this.memory.undone = [];
    this.setOrder([]);
  }

  play() {
    if (this.finished) this.restart();
    const pace = Math.min(Math.max(WHOLE_PLAY_MS / this.names.length, QUICKEST_STEP_MS), SLOWEST_STEP_MS);
    this.timer = setInterval(() => {
      this.forward();
      this.redraw();
    }, pace);
    this.forward();
  }

  pause() {
    clearInterval(this.timer);
    this.timer = null;
  }

  tools() {
    const stopAnd = (act) => () => {
      this.pause();
      act.call(this);
    };
    const { order } = this.memory;
    return [
      { label: "Start again", off: !order.length, act: stopAnd(this.restart) },
      { label: "Back", key: "ArrowLeft", off: !order.length, act: stopAnd(this.back) },
      {
        label: this.timer ? "Pause" : "Play",
        key: " ",
        act: () => (this.timer ? this.pause() : this.play()),
      },
      { label: "Next", key: "ArrowRight", off: this.finished, act: stopAnd(this.forward) },
      {
        label: "Use this decomposition",
        primary: true,
        sends: true,
        off: !this.finished,
        act: () => this.send({ order }),
      },
    ];
  }

  onAgent(agent) {
    if (this.state.turns.has(agent)) return this.onNode(this.state.turns.get(agent));
    this.pause();
    this.memory.undone = [];
    this.setOrder([...this.memory.order, agent]);
  }

  onNode(node) {
    this.pause();
    this.shownStep = node;
  }

  // Returns whether anything changed.
  onPoint(agent) {
    const before = this.pointedAt;
    this.pointedAt = this.state.turns.has(agent) || this.timer ? null : agent;
    return this.pointedAt !== before;
  }

  // The step under the pointer, before it is taken.
  preview() {
    const { friends } = this.state;
    const around = [...friends[this.pointedAt]].sort((a, b) => a - b);
    return { agent: this.pointedAt, around, fills: strangersAmong(around, friends) };
  }

  frame() {
    const { tree, steps } = this.state;
    const picked = this.pointedAt === null ? this.shownStep : null;
    const step = this.pointedAt === null ? (steps[picked] ?? null) : this.preview();
    return {
      drawing: {
        family: `eliminate ${this.data.graphKey}`,
        tree,
        face: (node) => bagFace(this.names, tree.bags[node], node + 1, steps[node].agent),
      },
      labels: {
        title: "Bags so far",
        about: `${steps.length} of ${counted(this.names.length, "agent")} eliminated`,
        empty: steps.length ? "" : "Each agent you eliminate leaves a bag here.",
        footer: this.score(),
      },
      caption: this.words(step),
      graph: this.graphMarks(step),
      bags: { picked, inView: this.shownStep, node: (node) => (node === picked ? "bag" : null) },
    };
  }

  // Once the order is complete, the whole graph comes back with all its fill-in ties.
  graphMarks(step) {
    const { steps, turns } = this.state;
    const gone = (agent) => step !== null && turns.has(agent);
    const around = new Set(step?.around);
    const inBag = (agent) => around.has(agent) || agent === step?.agent;
    const tie = (u, v) => {
      if (inBag(u) && inBag(v)) return "bag";
      return gone(u) || gone(v) ? "faded" : null;
    };
    const earlier = steps
      .flatMap((other) => (other === step ? [] : other.fills))
      .map(({ u, v }) => ({ u, v, role: tie(u, v) === "faded" ? "faded" : null }));
    const fresh = (step?.fills ?? []).map(({ u, v }) => ({ u, v, role: "new" }));
    return {
      tie,
      fills: [...earlier, ...fresh].slice(-MOST_FILLS_DRAWN),
      agent: (agent) => {
        const tag = turns.has(agent) ? String(turns.get(agent) + 1) : null;
        if (inBag(agent)) return { role: around.has(agent) ? "lit" : "bag", tag };
        return { role: gone(agent) ? "faded" : null, tag };
      },
    };
  }

  score() {
    const { steps, tree } = this.state;
    const { width, exact } = this.data.best;
    const own = steps.length ? widthOf(tree.bags) : null;
    const fills = steps.reduce((sum, step) => sum + step.fills.length, 0);
    const figure = (label, value, mood = "") =>
      html("span", { class: `figure ${mood}` }, `${label} `, html("strong", {}, String(value)));
    const worse = own > width && !this.hidesWidth;
    const reveal = () => {
      this.memory.revealed = true;
      this.redraw();
    };
    return [
      figure(this.finished ? "Your width" : "Your width so far", own ?? "–", worse ? "worse" : ""),
      this.hidesWidth
        ? html("button", { type: "button", class: "reveal", onclick: reveal }, "Show the best width")
        : figure(exact ? "Best possible" : "Best known", width),
      figure(
        "Fill-in ties",
        fills > MOST_FILLS_DRAWN ? `${fills} (latest ${MOST_FILLS_DRAWN} drawn)` : fills,
      ),
    ];
  }

  words(step) {
    if (!step && this.finished) return this.verdict();
    if (!step) {
      return captionOf(
        "Click the agents in any order, or press Play.",
        "Eliminating an agent puts them in a bag with their remaining neighbours, who are then all tied to each other. Keep the largest bag small.",
      );
    }
    const name = this.names[step.agent];
    const company = step.around.length ? `with ${people(this.names, step.around, 5)}` : "alone";
    const pairs = step.fills.map(({ u, v }) => `${this.names[u]}–${this.names[v]}`);
    let text = "No fill-in ties are needed: those neighbours are already tied to each other.";
    if (step.around.length < 2) text = "With fewer than two neighbours left, no fill-in ties are needed.";
    if (pairs.length)
      text = "Those neighbours must meet again in a later bag, so any who are strangers get a fill-in tie.";
    return captionOf(
      this.pointedAt === null
        ? `Step ${this.shownStep + 1}: ${name} goes into a bag ${company}.`
        : `${name} would go into a bag of ${step.around.length + 1}, ${company}.`,
      text,
      pairs.length ? [{ role: "fill", text: listed(pairs, 4) }] : [],
    );
  }

  verdict() {
    const own = widthOf(this.state.tree.bags);
    const { width, exact } = this.data.best;
    const largest = this.state.steps.find((step) => step.around.length === own);
    if (own > width) {
      return captionOf(
        `This order gives width ${own}; the best ${exact ? "possible" : "known"} is ${width}.`,
        `The largest bag came from ${this.names[largest.agent]}, who still had ${counted(own, "neighbour")}. Try taking first those who need few fill-in ties.`,
      );
    }
    let praise = exact ? "no order does better" : "as good as the best known";
    if (own < width) praise = `better than the ${width} found automatically`;
    return captionOf(
      `This order gives width ${own}: ${praise}.`,
      "Each bag hangs from the bag of its next member to be eliminated. A bag that fits inside another could be merged into it.",
    );
  }
}
