// Types alone. A scene is what `to_browser` in mehga/picture/browser_scene.py writes; marks.py explains its parts.
// Labels are placed relative to their agent or curve, so they follow when an agent moves.

/** @import { Box, Point } from "../camera.js" */
/** @typedef {{ x: number, y: number, radius: number }} Disc */
/** @typedef {{ lines: [string, boolean, number][], size: number, dx: number, dy: number, half: Point }} Caption */
/** @typedef {{ kind: string, dx: number, dy: number, radius: number, glyph: Point[] }} Badge */
/**
 * @typedef {Disc & { name: string, house?: string, fill?: string, rim?: string, ink?: string, text?: string,
 *   text_size: number, hover?: string, caption?: Caption, badge?: Badge, opacity?: number, halo?: number }} Node
 */
/** @typedef {{ text: string, share: number, offset: Point, half?: Point }} Label `share` of the way along. */
/**
 * Envy across a one-way tie can go only `towards` one of its ends.
 * @typedef {{ u: number, v: number, hover?: string, weight?: number, dashed?: boolean, towards?: number,
 *   labels?: Label[] }} Tie
 */
/** @typedef {{ u: number, v: number, width: number, hover: string, dashed?: boolean, label?: Label }} Arrow */
/** @typedef {{ name: string, label: string, colour: string, rim: string, ink: string }} House */
/**
 * `barred` and `values` go with `agents`. No house may hold two who differ in `values`.
 * @typedef {{ text: string } & ({ kind: "ban", agents: number[], barred: number[][] }
 *   | { kind: "minimums", houses: number[], least: number } | { kind: "together", agents: number[] }
 *   | { kind: "apart" | "unmixed", agents: number[], values: unknown[] })} Rule
 */
/**
 * What it takes to work out envy. Numbers are integers as text: values times `scale`, and each tie's two
 * strengths times `strength_scale`. `called` are names as sentences have them, and `own_rules` a sentence or "".
 * @typedef {{ houses: (House & { called: string })[], values: string[][], scale: string, worst: string,
 *   strengths: string[][], strength_scale: string, called: string[], own_rules: string[], rules: Rule[],
 *   wishes: number[][] }} Valuation
 */
/**
 * `held` is each agent's house in `valuation`, and `envy` the total that `reallocated` found.
 * @typedef {{ nodes: Node[], ties: Tie[], arrows: Arrow[], box: Box, unit: number, tie_width: number,
 *   tie_opacity: number, amount_size: number, summary: string, note: string,
 *   legend: { label: string, colour: string, hover: string }[], keys: { kind: string, label: string }[],
 *   valuation?: Valuation, held?: number[], envy?: string, paying?: import("./paying.js").Paying }} Scene
 */

/**
 * A role is one or more words, which go into `data-role` for the page's style sheet.
 * @typedef {object} AgentMark
 * @property {string | null} [role]
 * @property {string | null} [ring] The role of a ring around the agent.
 * @property {string | null} [wash] The role of a patch of colour under them.
 * @property {string | null} [tag] A character or two on their rim.
 * @property {boolean} [pressed]
 */
/**
 * What a page adds to a scene.
 * @typedef {object} Marks
 * @property {string} [role] That of the whole picture.
 * @property {boolean} [hidden] Nothing is drawn, but the camera follows the scene.
 * @property {boolean} [still] The change from the last scene is not animated.
 * @property {string} [label] What a screen reader says of it, in place of the scene's summary.
 * @property {(agent: number) => AgentMark} [agent]
 * @property {(u: number, v: number) => string | null | undefined} [tie] The role of a tie and its arrows.
 * @property {number[][]} [lit] Ties to highlight.
 * @property {{ u: number, v: number, role?: string | null }[]} [added] Ties that the scene does not have.
 * @property {number[]} [named] Agents who need a name although the scene has no room for one.
 * @property {boolean} [agentButtons] Whether agents are buttons, for the keyboard and screen readers.
 * @property {boolean} [tieButtons]
 * @property {"move" | "pull"} [drag] Whether a dragged agent moves, or a line is pulled from them.
 */
/** @typedef {{ agent?: number, tie?: number[] } | null} Thing An agent, a tie, or the background. */

export {};
