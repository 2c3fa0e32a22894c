// Describes a scene and a page's marks as SVG, for `patchChildren`.
// Whatever has `data-motion` comes and goes in that manner (see motion.js).
/** @import { Point } from "../camera.js" */
/** @import { Attributes, Description } from "../dom.js" */
/** @import { ArrowShape } from "./curves.js" */
/** @import { AgentMark, Arrow, Badge, Disc, Marks, Node, Scene, Tie } from "./types.js" */
import { h } from "../dom.js";
import { along, headOn, pathOf, routesOf } from "./curves.js";
import { captionLines, freeSide, namesFor, placeOf } from "./labels.js";

// More arrows or rings, and all ties, share an element with their like. That keeps a large graph quick.
const MOST_SEPARATE = 60;
// So do the bare dots of a graph with more agents, unless they are buttons.
const MOST_SEPARATE_DOTS = 300;
// Of more ties, those under an arrow are drawn too, so that their path need not change with the envy.
const MOST_TIES_COVERED = 300;
const STRENGTH_SIZE = 0.9;
// Of the smallest radius, so that a tie over an agent leaves even a dot its colour.
const CROSSING_WIDTH = 0.1;
const LEAST_TAGGED_RADIUS = 11;
// Always the same description, so that patching leaves alone what others put inside.
const [LEAVING, POINTED, TRAVELLING] = ["leaving", "pointed", "travelling"].map((name) =>
  h("g", { class: name }),
);

export class Drawing {
  /** @type {Map<string, { look: unknown[], drawn: Description }>} */
  #kept = new Map();

  /**
   * @param {Scene} scene
   * @param {Marks} marks
   * @param {Point[]} [pull] A line that is being pulled.
   */
  layers(scene, marks, pull) {
    const { nodes, ties, arrows } = scene;
    const routes = routesOf(scene);
    const shapes = routes.arrows(arrows);
    const shaped = arrows.map((arrow, at) => ({ ...arrow, ...shapes[at], role: marks.tie?.(arrow.u, arrow.v) }));
    const marked = nodes.map((_, agent) => marks.agent?.(agent) ?? {});
    const amounts = arrows.flatMap((arrow, at) =>
      arrow.label
        ? { ...arrow, at: placeOf(shapes[at].shaft, arrow.label), half: arrow.label.half ?? [0, 0] }
        : [],
    );
    const added = grouped(marks.added ?? [], ({ role }) => role).map((alike) => {
      const d = routes.path(alike.map(({ u, v }) => [u, v]));
      return h("path", { key: d, d, "data-role": alike[0].role, "data-motion": alike[0].role && "fade" });
    });
    const roles = ties.map(({ u, v }) => marks.tie?.(u, v) || null);
    const covering = ties.length > MOST_TIES_COVERED ? null : arrows;
    const tiesLook = [routes, covering, scene.tie_opacity, ...roles];
    // The agents who have grown lie on top.
    const order = [...nodes.keys()].sort((a, b) => nodes[a].radius - nodes[b].radius);
    const merged = (/** @type {number} */ agent) =>
      nodes.length > MOST_SEPARATE_DOTS && !marks.agentButtons && isDot(nodes[agent], marked[agent]);
    if (this.#kept.size > 2 * nodes.length + 3) this.#kept.clear();
    return [
      h("g", { class: "highlights" }, drawHighlights(scene, marked, marks.lit ?? [])),
      LEAVING,
      this.#once("ties", tiesLook, () => drawTies(scene, uncovered(scene, roles, covering ?? []))),
      h("g", { class: "added" }, added),
      POINTED,
      drawArrows(scene, shaped),
      h("g", { class: "strengths" }, drawStrengths(scene)),
      h("g", {}, pull && h("path", { class: "pull", d: `M${pull.join("L")}` })),
      this.#once("buttons", [routes, marks.tieButtons], () =>
        h("g", { class: "tie-buttons" }, marks.tieButtons && drawTieButtons(scene)),
      ),
      h(
        "g",
        { class: "nodes" },
        drawDots(scene, order.filter(merged), marked),
        order.filter((agent) => !merged(agent)).map((agent) => {
          const [node, mark] = [nodes[agent], marked[agent]];
          const { role, tag, pressed } = mark;
          const look = [node, agent, role, tag, pressed, marks.agentButtons];
          return this.#once(`agent ${node.name}`, look, () =>
            drawAgent(scene, agent, mark, marks.agentButtons),
          );
        }),
      ),
      // What found no way round an agent is drawn again on top, so that it is seen not to end there.
      h(
        "g",
        { class: "crossings", "stroke-width": Math.min(scene.tie_width, CROSSING_WIDTH * nodes[order[0]].radius) },
        this.#once("crossings", tiesLook, () => {
          const calm = uncovered(scene, roles, covering ?? []).map(({ tie: { u, v }, role }) => ({ u, v, role }));
          return h("g", { class: "ties", "stroke-opacity": scene.tie_opacity }, drawBlocked(scene, calm, "tie"));
        }),
        h("g", { class: "added" }, drawBlocked(scene, marks.added ?? [])),
        h("g", { style: `--strength: ${inkOf(arrows) ** 2}` }, drawBlockedArrows(shaped)),
      ),
      h(
        "g",
        { class: "amounts" },
        amounts.map(({ u, v, at, half, label }) =>
          drawPill(
            { text: label?.text ?? "", at, half, size: scene.amount_size },
            {
              key: `${nodes[u].name}\n${nodes[v].name}\n${label?.text}`,
              class: "amount",
              "data-role": marks.tie?.(u, v),
              "data-motion": "appear",
            },
          ),
        ),
        marks.named &&
          namesFor(scene, marks.named, amounts).map((name) => drawPill(name, { class: "name-tag" })),
      ),
      TRAVELLING,
    ];
  }

  /**
   * What looks as it did keeps its description, which patching then skips.
   * @type {(key: string, look: unknown[], draw: () => Description) => Description}
   */
  #once = (key, look, draw) => {
    const kept = this.#kept.get(key);
    if (kept?.look.length === look.length && kept.look.every((part, at) => part === look[at]))
      return kept.drawn;
    const drawn = draw();
    this.#kept.set(key, { look, drawn });
    return drawn;
  };
}

/**
 * @template Thing
 * @param {Thing[]} things
 * @param {(thing: Thing) => unknown} lookOf
 * @returns {Thing[][]}
 */
function grouped(things, lookOf) {
  const groups = new Map();
  for (const thing of things) {
    const look = lookOf(thing);
    (groups.get(look) ?? groups.set(look, []).get(look)).push(thing);
  }
  return [...groups.values()];
}

/** @type {(dashed: boolean | undefined, unit: number) => string | null} */
const dashes = (dashed, unit) => (dashed ? `${5 * unit} ${3 * unit}` : null);

/** @type {(disc: Disc, margin: number) => string} */
const pathAround = ({ x, y, radius }, margin) => {
  const r = radius + margin;
  return `M${x + r},${y}A${r},${r} 0 0 1 ${x - r},${y}A${r},${r} 0 0 1 ${x + r},${y}Z`;
};

/** @type {(scene: Scene, marked: AgentMark[], lit: number[][]) => Description[][]} */
const drawHighlights = (scene, marked, lit) => {
  const { nodes, unit } = scene;
  const margin = Math.min(8 * unit, nodes[0].radius * 0.6);
  /** @type {(kind: string, d: string, width: number, role?: string | null) => Description} */
  const stroke = (kind, d, width, role) =>
    h("path", {
      key: role + d,
      class: kind,
      d,
      "stroke-width": width,
      "data-role": role,
      "data-motion": "fade",
    });
  const having = (/** @type {"wash" | "ring"} */ part) =>
    [...nodes.keys()].filter((agent) => marked[agent][part]);
  const washes = grouped(having("wash"), (agent) => marked[agent].wash).map((agents) => {
    const dots = agents.map((agent) => nodes[agent]).map(({ x, y }) => `M${x},${y}L${x},${y}`);
    return stroke("wash", dots.join(""), 2 * (nodes[0].radius + margin), marked[agents[0]].wash);
  });
  const ringed = having("ring");
  const separate = ringed.length <= MOST_SEPARATE;
  const rings = grouped(ringed, (agent) => (separate ? agent : marked[agent].ring)).map((agents) => {
    const { name, x, y } = nodes[agents[0]];
    return h("path", {
      class: "ring",
      d: agents.map((agent) => pathAround(nodes[agent], Math.max(0.55 * margin, 2 * unit))).join(""),
      "stroke-width": Math.max(0.36 * margin, unit),
      "data-role": marked[agents[0]].ring,
      ...(separate && { key: name, style: `transform-origin: ${x}px ${y}px`, "data-motion": "grow" }),
    });
  });
  return [washes, lit.length ? [stroke("lit", routesOf(scene).path(lit), 1.6 * margin)] : [], rings];
};

/** @typedef {{ tie: Tie, role: string | null }[]} Uncovered */

/** @type {(scene: Scene, roles: (string | null)[], covering: Arrow[]) => Uncovered} */
const uncovered = ({ nodes, ties }, roles, covering) => {
  const pair = (/** @type {{ u: number, v: number }} */ { u, v }) =>
    Math.min(u, v) * nodes.length + Math.max(u, v);
  const covered = new Set(covering.map(pair));
  return ties.map((tie, at) => ({ tie, role: roles[at] })).filter(({ tie }) => !covered.has(pair(tie)));
};

/** @type {(scene: Scene, calm: Uncovered) => Description} */
const drawTies = (scene, calm) => {
  const { nodes, unit, tie_width } = scene;
  const routes = routesOf(scene);
  const lines = grouped(calm, ({ tie, role }) =>
    tie.weight || tie.dashed ? `${role} ${tie.weight} ${tie.dashed}` : role,
  ).map((alike) => {
    const [{ tie, role }] = alike;
    return h("path", {
      key: `${role} ${tie.weight} ${tie.dashed}`,
      class: "tie",
      "data-role": role,
      d: routes.path(alike.map(({ tie: { u, v } }) => [u, v])),
      "stroke-width": tie.weight && tie.weight * tie_width,
      "stroke-dasharray": dashes(tie.dashed, unit),
    });
  });
  const heads = calm.map(({ tie: { u, v, towards } }) => {
    if (towards === undefined) return null;
    const [a, b] = [nodes[u + v - towards], nodes[towards]];
    const length = Math.min(9 * unit, Math.hypot(b.x - a.x, b.y - a.y) / 4);
    const points = headOn(routes.tie(u + v - towards, towards), b.radius + unit, length, 0.42 * length);
    return h("polygon", { class: "tie-head", points: points.join(" ") });
  });
  return h(
    "g",
    { class: "ties", "stroke-width": tie_width, "stroke-opacity": scene.tie_opacity },
    lines,
    heads,
  );
};

/** @type {(scene: Scene, ties: NonNullable<Marks["added"]>, kind?: string) => Description[]} */
const drawBlocked = (scene, ties, kind) => {
  const routes = routesOf(scene);
  const blocked = ties.filter(({ u, v }) => routes.tie(u, v).blocked);
  return grouped(blocked, ({ role }) => role).map((alike) =>
    h("path", { key: alike[0].role, class: kind, "data-role": alike[0].role, d: routes.rimToRim(alike) }),
  );
};

/** @typedef {Arrow & ArrowShape & { role?: string | null }} ShapedArrow */

/** @type {(arrows: ShapedArrow[]) => Description[]} */
const drawBlockedArrows = (arrows) =>
  grouped(arrows.filter(({ blocked }) => blocked), ({ role }) => role).map((alike) => {
    const d = alike.map(({ shaft, head }) => `${pathOf(shaft)}L${head[0]}`).join("");
    return h("path", { class: "arrow", "data-role": alike[0].role, d });
  });

/** @param {Scene} scene */
function drawTieButtons(scene) {
  const [{ nodes, ties, unit }, routes] = [scene, routesOf(scene)];
  return ties.map(({ u, v }) => {
    const [cx, cy] = along(routes.tie(u, v), 0.5);
    const button = {
      role: "button",
      tabindex: -1,
      "aria-label": `Tie between ${nodes[u].name} and ${nodes[v].name}`,
    };
    return h("circle", { cx, cy, r: 7 * unit, "data-tie": `${u}-${v}`, ...button });
  });
}

/** @param {Scene} scene */
function drawStrengths(scene) {
  const [size, routes] = [scene.amount_size * STRENGTH_SIZE, routesOf(scene)];
  return scene.ties.map(({ u, v, labels }) =>
    labels?.map((label) =>
      drawText(label.text, placeOf(routes.tie(u, v), label), size, legible("beside", size)),
    ),
  );
}

/**
 * Many arrows are translucent, or they would merge into one red blot.
 * @type {(arrows: Arrow[]) => number}
 */
const inkOf = (arrows) => Math.max(0.3, Math.min(12 / Math.sqrt(arrows.length + 1), 1));

/** @type {(scene: Scene, arrows: ShapedArrow[]) => Description} */
const drawArrows = ({ nodes, unit }, arrows) => {
  /** @type {(alike: ShapedArrow[], more?: Attributes) => Description} */
  const draw = (alike, more) => {
    const [{ width, dashed, role }] = alike;
    return h(
      "g",
      {
        class: "arrow",
        "data-role": role,
        "stroke-width": width,
        "stroke-dasharray": dashes(dashed, unit),
        ...more,
      },
      h("path", { d: alike.map(({ shaft }) => pathOf(shaft)).join(""), fill: "none" }),
      h("path", { d: alike.map(({ head }) => `M${head.join(" ")}Z`).join(""), stroke: "none" }),
    );
  };
  const rest = grouped(arrows.slice(MOST_SEPARATE), ({ width, dashed, role }) => `${width} ${dashed} ${role}`);
  const separate = arrows.slice(0, MOST_SEPARATE).map((arrow) => {
    const style = `transform-origin: ${arrow.shaft[0].map((part) => `${part}px`).join(" ")}`;
    return draw([arrow], {
      key: `${nodes[arrow.u].name}\n${nodes[arrow.v].name}`,
      style,
      "data-motion": "grow",
    });
  });
  const drawn = [...separate, ...rest.map((alike) => draw(alike))].reverse();
  return h("g", { class: "arrows", style: `--strength: ${inkOf(arrows)}` }, drawn);
};

/** @type {(node: Node, mark: AgentMark) => boolean} */
const isDot = ({ text, caption, badge, halo }, { tag }) => !(text || caption || badge || halo || tag);

/** @type {(node: Node, unit: number) => Attributes} */
const paintOf = ({ radius, fill, rim, opacity }, unit) => ({
  fill,
  stroke: rim,
  opacity,
  "stroke-width": Math.min(1.5 * unit, radius / 6),
});

/** @type {(scene: Scene, agents: number[], marked: AgentMark[]) => Description[]} */
const drawDots = ({ nodes, unit }, agents, marked) => {
  const lookOf = (/** @type {number} */ at) => `${nodes[at].fill} ${nodes[at].opacity} ${marked[at].role}`;
  return grouped(agents, lookOf).map((alike) => {
    const [node, { role }] = [nodes[alike[0]], marked[alike[0]]];
    const d = alike.map((agent) => pathAround(nodes[agent], 0)).join("");
    return h(
      "g",
      { key: `\n${lookOf(alike[0])}`, class: "node", "data-house": Boolean(node.house), "data-role": role || null },
      h("path", { class: "body", d, ...paintOf(node, unit) }),
    );
  });
};

/** @type {(scene: Scene, agent: number, mark: AgentMark, button?: boolean) => Description} */
const drawAgent = (scene, agent, { role, tag, pressed }, button) => {
  const { nodes, unit } = scene;
  const node = nodes[agent];
  const { name, x, y, radius, ink, text, halo, badge } = node;
  // Thousands of transforms would slow every repaint, and a bare dot needs none.
  const at = isDot(node, { tag }) ? { cx: x, cy: y } : null;
  const body = { ...at, r: radius, ...paintOf(node, unit) };
  return h(
    "g",
    {
      key: name,
      class: "node",
      "data-agent": agent,
      "data-name": name,
      "data-house": node.house || null,
      "data-role": role || null,
      transform: at ? null : `translate(${x} ${y})`,
      ...(button && {
        role: "button",
        tabindex: -1,
        "aria-label": node.hover,
        "aria-pressed": Boolean(pressed),
      }),
    },
    (halo && h("circle", { key: "halo", class: "halo", r: halo })) || null,
    h("circle", { key: "body", class: "body", ...body }),
    text && drawText(text, [0, 0], node.text_size, { key: "inside", class: "inside", fill: ink }),
    captionLines(node).map(({ text, bold, size, side, x, y }, row) =>
      drawText(text, [x, y], size, {
        key: row,
        "text-anchor": side ? ["end", "start"][Number(side > 0)] : null,
        ...legible(`beside ${bold ? "name" : "house"}`, size),
      }),
    ),
    badge && drawBadge(badge),
    tag && radius >= LEAST_TAGGED_RADIUS * unit && drawTag(scene, agent, tag),
  );
};

/** @type {(scene: Scene, agent: number, tag: string) => Description} */
const drawTag = (scene, agent, tag) => {
  const { radius } = scene.nodes[agent];
  const size = Math.max(0.36 * radius, 0.7 * scene.amount_size);
  const [cx, cy] = freeSide(scene, agent).map((part) => part * (radius + 0.6 * size));
  const text = drawText(tag, [cx, cy], size * (tag.length > 1 ? 1.15 : 1.45), {});
  return h("g", { key: "tag", class: "tag", "aria-hidden": true }, h("circle", { cx, cy, r: size }), text);
};

/** @param {Badge} badge */
export function drawBadge({ kind, dx, dy, radius, glyph }) {
  return h(
    "g",
    { key: "badge", class: `badge ${kind}` },
    h("circle", { cx: dx, cy: dy, r: radius, fill: "#10151c", stroke: "#fff", "stroke-width": radius / 6 }),
    h("polygon", { points: glyph.join(" "), fill: "#fff" }),
  );
}

/** @type {(pill: { text: string, at: Point, half: Point, size: number }, attributes: Attributes) => Description} */
const drawPill = ({ text, at, half: [wide, high], size }, attributes) =>
  h(
    "g",
    { ...attributes, transform: `translate(${at})` },
    h("rect", { x: -wide, y: -high, width: 2 * wide, height: 2 * high, rx: high / 2 }),
    drawText(text, [0, 0], size, {}),
  );

/** @type {(text: string, at: Point, size: number, attributes: Attributes) => Description} */
const drawText = (text, [x, y], size, attributes) =>
  h("text", { x, y: y + 0.35 * size, "font-size": size, ...attributes }, text);

/** @type {(classes: string, size: number) => Attributes} */
const legible = (classes, size) => ({ class: classes, "stroke-width": size / 4 });
