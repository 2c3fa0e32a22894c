// Types alone: board.js and model.js, as far as typed modules use them.

/** @import { Camera, Point } from "../../../browser/camera.js" */
/** @import { Arrow, Node, Scene, Tie } from "../../../browser/graph/types.js" */
/** @import { GraphView } from "../../../browser/graph/view.js" */
/** @typedef {{ agent: string, agents: string, house: string, houses: string }} Nouns */
/** @typedef {{ agent?: string, tie?: string[] } | null} Selection */
/** @typedef {{ name: string, x: number, y: number, node: Node | null, renamed?: boolean }} Agent */
/** @typedef {{ kind: "pin" | "forbid", agent: string, house: string }} Rule */
/** @typedef {{ agent: number, house: number, partner: number | null }} Move The partner goes the other way. */
/**
 * From rule_list.py: a rule or a wish, a trait, and what the instance has of these.
 * @typedef {{ text: string, kind: string, agents: string[], houses?: string[], trait?: string, value?: string,
 *   amount?: string, unmet?: boolean, isNew?: boolean }} Listed
 * @typedef {{ name: string, values: string[], usual: boolean }} Trait
 * @typedef {{ used: boolean, possible: boolean, wishes: boolean, traits: Trait[], offered: Listed[] }} Sharing
 */
/**
 * @typedef {{ agents: Agent[], ties: { a: Agent, b: Agent, mark: Tie | null }[], houseNames: string[],
 *   arrows: { a: Agent, b: Agent, mark: Arrow }[], tables: { rules: Listed[] },
 *   agent: (name: string) => Agent | undefined }} Model
 */
/**
 * From snapshot.py.
 * @typedef {{ scene: Scene, housesSvg: string | null, names: string[], nouns: Nouns, moved: number[],
 *   view: Point, trying: boolean, offersHouses: boolean, question: string | null, undo: string | null,
 *   redo: string | null, houseNames: string[], held: number[], counts: number[], movable: boolean,
 *   sharing: Sharing, clash: { what: string | null, message: string, rules: Listed[] } | null }} Data
 */
/**
 * @typedef {object} Board
 * @property {HTMLElement} root
 * @property {Data} data
 * @property {Model} model
 * @property {GraphView} view
 * @property {Camera} camera
 * @property {string} tool
 * @property {string} keys
 * @property {boolean} busy
 * @property {import("../../../browser/graph/witness.js").Badge} [badge] The one chosen under the board.
 * @property {Selection} selected
 * @property {string | null} picked
 * @property {string | null} renaming
 * @property {{ agent: string, house: string } | null} houseOnCard
 * @property {(selector: string) => (HTMLElement & { shown?: string }) | null} find
 * @property {(kind: string, details?: object) => void} send
 * @property {(thing: Selection) => void} select
 * @property {(thing: Selection) => void} remove
 * @property {(first: string, second: string) => void} pair
 * @property {(at?: Point, friend?: string) => void} addAgent
 * @property {(name: string) => void} rename
 * @property {(name: string, to: string) => void} renameAgent
 * @property {(tool: string) => void} chooseTool
 * @property {(name?: string) => Set<string> | null} circleOf
 * @property {() => void} render
 * @property {() => void} renderSoon
 * @property {() => void} askForDetailSoon
 */

export {};
