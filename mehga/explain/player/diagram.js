// Boxes and links: the sets of three houses, or the tree of a branch and bound.
/** @import { Diagram, Link, Vertex } from "./types.js" */
import { classes, shape } from "../../browser/dom.js";
import { straightArrow } from "../../browser/graph/curves.js";
import { reveal, scalable, widest } from "./display.js";

const TEXT = { size: 14, line: 15 };

/**
 * @param {Diagram} diagram
 * @param {{ seek: (step: number) => void }} player
 * @param {HTMLElement} frame
 */
export function diagramFigure({ title, vertices, links, spacing, tree, lanes }, player, frame) {
  const widthFor = (/** @type {Vertex[]} */ some) =>
    widest(some.flatMap(({ lines }) => lines), frame, TEXT.size, 600) + (tree ? 12 : 20);
  // A tree's boxes are all alike, so that it holds still as it grows. Otherwise each column has its own width.
  const common = tree ? widthFor(vertices) : 0;
  const widths = Array.from(
    { length: Math.max(...vertices.map(({ column }) => column)) + 1 },
    (_, at) => common || widthFor(vertices.filter(({ column }) => column === at)),
  );
  const width = (/** @type {Vertex} */ { column }) => widths[column];
  const height = TEXT.line * Math.max(...vertices.map(({ lines }) => lines.length)) + (tree ? 6 : 14);
  const indent = lanes.length ? Math.max(widest(lanes, frame, TEXT.size, 700), 80) + 12 : 3;
  const left = (/** @type {Vertex} */ { column }) =>
    widths.slice(0, column).reduce((sum, each) => sum + each + spacing[0], indent);
  const top = (/** @type {Vertex} */ { lane }) => 3 + lane * (height + spacing[1]);
  const link = (/** @type {Link} */ { source, target, strong, label }) => {
    const [from, to] = [vertices[source], vertices[target]];
    const start = {
      x: left(from) + width(from) / (tree ? 2 : 1),
      y: top(from) + (tree ? height : height / 2),
      radius: 0,
    };
    const end = { x: left(to) + (tree ? width(to) / 2 : 0), y: top(to) + (tree ? 0 : height / 2), radius: 0 };
    if (tree)
      return shape("path", {
        class: classes("link", { strong }),
        d: `M${start.x},${start.y}V${(start.y + end.y) / 2}H${end.x}V${end.y}`,
      });
    if (!strong) return shape("path", { class: "link", d: `M${start.x},${start.y}L${end.x},${end.y}` });
    const { shaft, head } = straightArrow(start, end, 2.5);
    const arrow = shape(
      "g",
      { class: "pass" },
      shape("path", { d: `M${shaft[0]}L${shaft[2]}`, "stroke-width": 2.5 }),
      shape("path", { d: `M${head.join(" ")}Z`, stroke: "none" }),
    );
    return shape(
      "g",
      {},
      arrow,
      shape("text", { x: (start.x + end.x) / 2 - 6, y: (start.y + end.y) / 2 - 6 }, label),
    );
  };
  const box = (/** @type {Vertex} */ vertex) => {
    const { lines, tone, hover, step } = vertex;
    const baseline = (height - TEXT.line * lines.length) / 2 + 12;
    return shape(
      "g",
      {
        class: classes("box done", tone, { fixed: step === null }),
        transform: `translate(${left(vertex)},${top(vertex)})`,
        onclick: step !== null && (() => player.seek(step)),
      },
      hover && shape("title", {}, hover),
      shape("rect", { width: width(vertex), height, rx: 6 }),
      lines.map((line, at) => shape("text", { x: width(vertex) / 2, y: baseline + at * TEXT.line }, line)),
    );
  };
  const [lines, boxes] = [links.map(link), vertices.map(box)];
  const right = Math.max(...vertices.map((vertex) => left(vertex) + width(vertex)));
  const bottom = Math.max(...vertices.map(top)) + height;
  const headings = lanes.map((heading, lane) => {
    const y = 3 + lane * (height + spacing[1]) + height / 2 + 5;
    return heading && shape("text", { class: "lane", x: indent - 9, y }, heading);
  });
  frame.classList.toggle("tree", tree);
  frame.append(scalable(right + 3, bottom + 3, title, headings, lines, boxes));
  return (/** @type {{ focus: number | null }} */ { focus }) => {
    if (!tree || focus === null) return;
    boxes[focus]?.classList.add("current");
    reveal(frame, boxes[focus]);
  };
}
