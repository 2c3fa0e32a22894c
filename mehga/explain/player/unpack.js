// Reads what mehga.explain.wire packed. Objects get the Python class's fields, and its name as `is`.
export function unpack(packed) {
  const { shapes, pool } = JSON.parse(packed);
  pool.forEach((item, position) => {
    if (!Array.isArray(item)) return;
    const parts = item.slice(1).map((part) => pool[part]);
    if (item[0] === 0) {
      pool[position] = parts;
      return;
    }
    const names = shapes[item[0]];
    const object = { is: names[0] };
    parts.forEach((part, at) => (object[names[at + 1]] = part));
    pool[position] = object;
  });
  return pool.at(-1);
}
