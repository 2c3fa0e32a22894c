// Puts together the partial allocation that an entry or a step stands for.

export function entryAt(trace, ref) {
  if (!ref) return undefined;
  const table = trace.tables[ref.table];
  table.byRow ??= new Map(table.entries.map((entry) => [entry.row, entry]));
  return table.byRow.get(ref.row);
}

export function combined(drawings) {
  return {
    holds: new Map(drawings.flatMap((drawing) => drawing.holds)),
    arrows: [...new Set(drawings.flatMap((drawing) => drawing.arrows))],
    thinned: drawings.some((drawing) => drawing.thinned),
  };
}

// The entry's own drawing, and those of the winning entries it came from.
export function behindEntry(trace, ref) {
  const drawings = [];
  const waiting = [ref];
  while (waiting.length) {
    const next = waiting.pop();
    const entry = entryAt(trace, next);
    if (!entry) continue;
    drawings.push(entry.drawing);
    if (trace.tables[next.table].rule?.combine === "least") {
      waiting.push(...entry.candidates[0].terms.map((term) => term.source));
    }
  }
  return combined(drawings);
}

export function behindStep(trace, number) {
  const step = trace.steps[number];
  if (!step.drawing) return behindEntry(trace, step.entry);
  // A step that only tries something out is not built upon.
  const drawings = [step.drawing];
  for (let at = number - 1; step.builds && at >= 0; at--) {
    const earlier = trace.steps[at];
    if (!earlier.drawing || !earlier.marks) continue;
    drawings.push(earlier.drawing);
    if (!earlier.builds) break;
  }
  return combined(drawings);
}
