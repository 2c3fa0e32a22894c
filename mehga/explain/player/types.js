// Types alone: what `unpack` makes of the dataclasses in mehga.explain, as far as typed modules read them.

/** @typedef {string | { is: string, [field: string]: any } | TextList} Text */
/** @typedef {Text[]} TextList */
/** @typedef {{ table: number, row: number | null }} Ref */
/** @typedef {{ label: Text, group: string, counts: boolean }} Column */
/** @typedef {{ label: string, cells: Text[], value: Text }} Line */
/** @typedef {{ lines: Line[], right: boolean, diagnosis: Text }} Option */
/**
 * @typedef {{ prompt: Text, columns: Column[], across: Text, options: Option[], several: boolean,
 *   hint: Text, agreed: number[] }} Pick
 */
/**
 * Amounts are ratios, such as "9/2".
 * @typedef {{ prompt: Text, answer: string, slips: { value: string, diagnosis: Text }[], hint: Text,
 *   otherwise: Text }} Amount
 */
/** @typedef {{ entry: Ref, pick: Pick | null, amount: Amount | null, working: Text[] }} Question */
/** @typedef {{ agent: number, cells: string[], barred: number[], pinned: number | null }} ValuesRow */
/** @typedef {{ houses: Text[], rows: ValuesRow[], strengths: Text[], note: string }} Values */
/** @typedef {{ escapes: [string, string][], forms: [string, string][], fonts: string }} Latex */
/**
 * @typedef {{ lines: string[], column: number, lane: number, tone: string, hover: string,
 *   step: number | null }} Vertex
 */
/** @typedef {{ source: number, target: number, strong: boolean, label: string }} Link */
/**
 * @typedef {{ title: string, vertices: Vertex[], links: Link[], spacing: number[], tree: boolean,
 *   lanes: string[] }} Diagram
 */

export {};
