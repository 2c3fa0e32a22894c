// Marks the groups of agents that show why a graph has one of its badges.
// It needs witness.css, and the role "witnessed" on the whole picture.
/** @import { AgentMark } from "./types.js" */

/**
 * See mehga/structure/witnesses.py.
 * @typedef {{ tag: string, label: string, agents: number[] }} Group
 * @typedef {{ label: string, meaning: string, groups: Group[], result: string }} Badge
 */

/**
 * @param {Group[]} groups
 * @returns {(agent: number) => AgentMark}
 */
export function witnessMarks(groups) {
  const marks = new Map(
    groups.flatMap(({ tag, agents }, at) => agents.map((agent) => [agent, { tag, role: `witness-${at % 4}` }])),
  );
  return (agent) => marks.get(agent) ?? {};
}

/**
 * For the legend.
 * @param {Group[]} groups
 */
export function witnessKeys(groups) {
  return groups.flatMap(({ tag, label }, at) => (label ? { kind: `witness witness-${at % 4}`, label: `${tag}: ${label}` } : []));
}
