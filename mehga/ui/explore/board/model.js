// What the board shows: the server's last snapshot, with the unacknowledged operations applied on top.
const FIRST_NAMES =
  "Ada Bo Cy Dana Emil Flo Gil Hana Ivy Jo Kai Lea Max Nia Omar Pia Raj Sam Tea Uma Vic Wen";

export function buildModel(data, operations) {
  const { scene, names } = data;
  const agents = scene.nodes.map((node, i) => ({ name: names[i], x: node.x, y: node.y, node }));
  const between = (mark) => ({ a: agents[mark.u], b: agents[mark.v], mark });
  const model = {
    agents,
    ties: scene.ties.map(between),
    arrows: scene.arrows.map(between),
    houseNames: [...data.houseNames],
    tables: structuredClone(data.tables),
    story: data.story,
    traits: data.sharing.traits.map(({ name }) => name),
    selectedTie: structuredClone(data.selectedTie),
    agent: (name) => model.agents.find((agent) => agent.name === name),
  };
  for (const operation of operations) foresee(model, operation.kind, operation.with);
  return model;
}

export function foresee(model, kind, details) {
  FORESEEN[kind]?.(model, details);
}

const named = (things, name) => things.find((thing) => thing.name === name);
const joins = (pair, first, second) => pair.includes(first) && pair.includes(second);

const FORESEEN = {
  add_agent(model, { name, at, friend }) {
    if (model.agent(name)) return;
    model.agents.push({ name, x: at[0], y: at[1], node: null });
    model.tables.agents.push({ name, values: model.tables.houses.map(() => "") });
    if (friend) FORESEEN.connect(model, { first: friend, second: name });
  },

  remove_agent(model, { name }) {
    if (model.agents.length === 1) return;
    const stays = ({ a, b }) => a.name !== name && b.name !== name;
    model.agents = model.agents.filter((agent) => agent.name !== name);
    model.ties = model.ties.filter(stays);
    model.arrows = model.arrows.filter(stays);
    model.tables.agents = model.tables.agents.filter((row) => row.name !== name);
    model.tables.ties = model.tables.ties.filter(({ ends }) => !ends.includes(name));
  },

  rename_agent(model, { name, to }) {
    if (!to || model.agent(to)) return;
    Object.assign(model.agent(name) ?? {}, { name: to, renamed: true });
    Object.assign(named(model.tables.agents, name) ?? {}, { name: to });
    for (const tie of model.tables.ties) tie.ends = tie.ends.map((end) => (end === name ? to : end));
  },

  move_agent(model, { name, at }) {
    Object.assign(model.agent(name) ?? {}, { x: at[0], y: at[1] });
  },

  connect(model, { first, second }) {
    const [a, b] = [model.agent(first), model.agent(second)];
    if (!a || !b || a === b || model.ties.some((tie) => joins([tie.a, tie.b], a, b))) return;
    model.ties.push({ a, b, mark: null });
    model.tables.ties.push({ ends: [first, second], strengths: ["1", "1"] });
  },

  disconnect(model, { first, second }) {
    const stays = ({ a, b }) => !joins([a.name, b.name], first, second);
    model.ties = model.ties.filter(stays);
    model.arrows = model.arrows.filter(stays);
    model.tables.ties = model.tables.ties.filter(({ ends }) => !joins(ends, first, second));
  },

  add_house({ tables, houseNames }, { name }) {
    houseNames.push(name);
    tables.houses.push({ name, count: "1" });
    for (const row of tables.agents) row.values.push("");
  },

  rename_house({ tables, houseNames }, { name, to }) {
    if (!to || houseNames.includes(to)) return;
    houseNames[houseNames.indexOf(name)] = to;
    Object.assign(named(tables.houses, name) ?? {}, { name: to });
  },

  set_count({ tables }, { name, to }) {
    Object.assign(named(tables.houses, name) ?? {}, { count: to });
  },

  set_values({ tables }, { agent, house, rows }) {
    const column = tables.houses.findIndex(({ name }) => name === house);
    for (const row of tables.agents) {
      if (agent === null || row.name === agent) row.values[column] = rows[0][0];
    }
  },

  set_trait({ tables, traits }, { agent, trait, to }) {
    const row = named(tables.agents, agent);
    if (row?.traits) row.traits[traits.indexOf(trait)] = to;
  },

  set_strength({ tables, selectedTie }, { agent, friend, to }) {
    for (const tie of [...tables.ties, selectedTie]) {
      if (tie && joins(tie.ends, agent, friend)) tie.strengths[tie.ends.indexOf(agent)] = to;
    }
  },

  describe(model, story) {
    model.story = story;
  },
};

// Follows the names in use: 1, 2, 3 or a, b, c go on, and otherwise a first name is picked.
export function nextAgentName(names, avoided) {
  const taken = new Set([...names, ...avoided]);
  const last = names.at(-1);
  const numbered = /^(\D*)(\d{1,9})$/.exec(last);
  if (numbered) return nextNumbered(numbered[1], taken, Number(numbered[2]));
  const letters = [..."abcdefghijklmnopqrstuvwxyz"].map((c) => (last < "a" ? c.toUpperCase() : c));
  const pool = names.every((name) => /^[a-z]$/i.test(name)) ? letters : FIRST_NAMES.split(" ");
  const free = pool.filter((name) => !taken.has(name));
  return free.find((name) => name[0] > last[0]) ?? free[0] ?? nextNumbered("Agent ", taken, names.length);
}

export function nextNumbered(prefix, taken, number) {
  while (taken.has(`${prefix}${number}`)) number++;
  return `${prefix}${number}`;
}
