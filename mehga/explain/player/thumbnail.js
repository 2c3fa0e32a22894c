// A small copy of the graph that shows which ties one term of a recurrence pays for.
import { shape } from "../../browser/dom.js";
import { routesOf } from "../../browser/graph/curves.js";

const MOST_AGENTS = 24;
const SIZE = { width: 76, height: 46 };

// `paid` are the ties of the term; those also in `lit` stand out, as they do on the graph.
export function thumbnail(graph, allocation, paid, lit) {
  const { nodes } = graph.scene;
  if (nodes.length > MOST_AGENTS) return null;
  const span = (axis) => {
    const values = nodes.map((node) => node[axis]);
    return [Math.min(...values), Math.max(...values) - Math.min(...values)];
  };
  const [[left, width], [top, height]] = [span("x"), span("y")];
  const scale = Math.min((SIZE.width - 10) / (width || 1), (SIZE.height - 10) / (height || 1));
  const points = nodes.map((node) => ({
    x: SIZE.width / 2 + (node.x - left - width / 2) * scale,
    y: SIZE.height / 2 + (node.y - top - height / 2) * scale,
    radius: 3.6,
  }));
  const routes = routesOf({ nodes: points, ties: [], unit: 0.2 });
  const path = (kind, ties) => shape("path", { class: kind, d: routes.path(ties), fill: "none" });
  const isPaid = ([u, v]) => paid.some((tie) => tie.includes(u) && tie.includes(v));
  return shape(
    "svg",
    { class: "thumbnail", viewBox: `0 0 ${SIZE.width} ${SIZE.height}`, "aria-hidden": "true" },
    path("unpaid", graph.ties),
    path("lit", lit.filter(isPaid)),
    path("paid", paid),
    path(
      "envious",
      allocation.arrows.map((arrow) => [arrow.agent, arrow.friend]),
    ),
    [...allocation.holds].map(([agent, house]) =>
      shape("circle", {
        cx: points[agent].x,
        cy: points[agent].y,
        r: 3.6,
        fill: house.colour,
        stroke: house.rim,
      }),
    ),
  );
}
