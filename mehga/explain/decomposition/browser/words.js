// Small pieces of English.

export function counted(number, noun) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

// Without the mark, neighbouring right-to-left names would be shown in the wrong order.
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
const setApart = (name) => (RIGHT_TO_LEFT.test(name) ? `${name}\u200e` : name);

export function listed(names, most = 6) {
  const items = names.map(setApart);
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
