// The words under the graph, and the checklist under the tree.
import { element } from "./dom.js";

const CONDITIONS = [
  "Every agent is in a bag",
  "Every tie is inside a bag",
  "Each agent’s bags are connected",
];

// `keys` are { role, tag, text }: what each colour in the pictures stands for.
export function captionOf(headline, text, keys = []) {
  const key = ({ role, tag, text }) =>
    element(
      "li",
      { "data-role": role },
      element("span", { class: "swatch" }, tag),
      element("span", {}, text),
    );
  return [
    element("p", { class: "headline" }, headline),
    element("p", {}, text),
    keys.length ? element("ul", { class: "keys" }, ...keys.map(key)) : "",
  ];
}

export function checklist(holds = [true, true, true], stressed = null) {
  return CONDITIONS.map((condition, index) =>
    element(
      "span",
      { class: `condition ${holds[index] ? "holds" : "fails"}${index === stressed ? " stressed" : ""}` },
      element("span", { class: "mark", role: "img", "aria-label": holds[index] ? "Holds:" : "Fails:" }),
      condition,
    ),
  );
}
