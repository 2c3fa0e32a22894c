// Types alone: what ../screen.py sends, and what the editor's parts may ask of it.

/**
 * @typedef {object} Field
 * @property {"line" | "text" | "code" | "number" | "choice" | "flag"} type
 * @property {string} label
 * @property {any} value
 * @property {[value: unknown, label: string][]} [options]
 * @property {string} [hint]
 * @property {number} [least]
 * @property {number} [most] The greatest number, or the longest text.
 * @property {boolean} [narrow]
 * @property {boolean} [rare]
 */

/**
 * @typedef {object} Slide
 * @property {string} key
 * @property {string} address
 * @property {string} kind
 * @property {string} called
 * @property {string} heading
 * @property {Record<string, Partial<Field>>} form
 * @property {{ title: string, sizes: string } | null} instance
 * @property {boolean} takesExplored Whether Explore's instance would be a change.
 */

/**
 * @typedef {object} Data
 * @property {string} visit
 * @property {string} tab
 * @property {number} done
 * @property {string} problem
 * @property {string} answered
 * @property {{ name: string, text: string } | null} file
 * @property {string | null} item The open deck's id in My work.
 * @property {string} title
 * @property {Slide[]} slides
 * @property {string[]} damage
 * @property {string | null} undo
 * @property {string | null} redo
 * @property {[key: string, token: string] | null} focus
 * @property {string} explored The title of Explore's instance.
 * @property {Record<string, Field>} fields
 * @property {Record<string, string>} views
 * @property {{ slides: number, bytes: number, title: number, drawn: number }} limits
 * @property {Pick<import("../../learn/mount.js").Data, "name" | "contents" | "replies">} player
 */

/**
 * `data` has the edits that are still on their way.
 * @typedef {object} Controls
 * @property {Data} data
 * @property {Slide | undefined} selected
 * @property {(key: string) => void} select
 * @property {(kind: string, details?: object) => void} edit
 * @property {(kind: string, details: { key?: string, name?: string, value: unknown }) => void} type
 * @property {(action: string, details?: object) => void} request
 * @property {(action: string, details?: object) => void} leave A request that opens another page.
 * @property {() => void} present
 * @property {() => void} chooseFile
 * @property {() => void} showMyDecks
 * @property {() => void} draw
 */

export {};
