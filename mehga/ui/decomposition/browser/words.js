// Small pieces of English.

export function counted(number, noun) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

export function listed(items, most = 6) {
  if (items.length > most) {
    return `${items.slice(0, most - 1).join(", ")} and ${(items.length - most + 1).toLocaleString("en")} more`;
  }
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : (items[0] ?? "nobody");
}

export function people(names, agents, most = 6) {
  return listed(
    agents.map((agent) => names[agent]),
    most,
  );
}
