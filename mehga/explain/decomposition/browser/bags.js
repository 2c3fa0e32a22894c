// Questions about a tree of bags, given as { bags, parents }. A root's parent is null.

export function childrenIn(parents) {
  const children = parents.map(() => []);
  parents.forEach((parent, node) => parent !== null && children[parent].push(node));
  return children;
}

export function widthOf(bags) {
  return bags.reduce((largest, bag) => Math.max(largest, bag.length), 0) - 1;
}

// The nodes whose bags hold all these agents.
export function holding(tree, ...agents) {
  return [...tree.bags.keys()].filter((node) => agents.every((agent) => tree.bags[node].includes(agent)));
}

// The branches that meet at a node, each with the agents found only there.
export function sidesOf(tree, centre) {
  const children = childrenIn(tree.parents);
  const around = (node) => [...children[node], tree.parents[node]].filter((other) => other !== null);
  const seenNodes = new Set([centre]);
  const seenAgents = new Set(tree.bags[centre]);
  return around(centre).map((start) => {
    const nodes = [start];
    const agents = [];
    for (const node of nodes) {
      seenNodes.add(node);
      nodes.push(...around(node).filter((other) => !seenNodes.has(other)));
      for (const agent of tree.bags[node]) {
        if (!seenAgents.has(agent)) agents.push(agent);
        seenAgents.add(agent);
      }
    }
    return { above: start === tree.parents[centre], nodes, agents: agents.sort((a, b) => a - b) };
  });
}

// Who breaks each of the three conditions. The server checks again before it uses the bags.
export function offendersIn(tree, agentCount, edges) {
  const homes = Array.from({ length: agentCount }, () => new Set());
  tree.bags.forEach((bag, node) => bag.forEach((agent) => homes[agent].add(node)));
  const agents = [...homes.keys()];
  const pieces = (agent) => [...homes[agent]].filter((node) => !homes[agent].has(tree.parents[node])).length;
  return {
    homeless: agents.filter((agent) => homes[agent].size === 0),
    uncovered: edges.filter(([u, v]) => ![...homes[u]].some((node) => homes[v].has(node))),
    scattered: agents.filter((agent) => pieces(agent) > 1),
  };
}
