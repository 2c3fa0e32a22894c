// The words under the graph, and the checklist under the tree.
import { html } from "../../../browser/dom.js";

const CONDITIONS = [
  "Every agent is in a bag",
  "Every tie is inside a bag",
  "Each agent’s bags are connected",
];

// `keys` are { role, tag, text }: what each colour in the pictures stands for.
export function captionOf(headline, text, keys = []) {
  const key = ({ role, tag, text }) =>
    html(
      "li",
      { "data-role": role },
      html("span", { class: "swatch" }, tag),
      html("span", {}, text),
    );
  return [
    html("p", { class: "headline" }, headline),
    html("p", {}, text),
    keys.length ? html("ul", { class: "keys" }, ...keys.map(key)) : "",
  ];
}

export function checklist(holds = [true, true, true], stressed = null) {
  return CONDITIONS.map((condition, index) =>
    html(
      "span",
      { class: `condition ${holds[index] ? "holds" : "fails"}${index === stressed ? " stressed" : ""}` },
      html("span", { class: "mark", role: "img", "aria-label": holds[index] ? "Holds:" : "Fails:" }),
      condition,
    ),
  );
}
