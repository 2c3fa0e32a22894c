// Types alone: what the player takes from the page that hosts it, and what it gives each kind of slide.

/**
 * `address` names the slide in a link. `key` changes whenever the slide does.
 * @typedef {{ address: string, key: string, kind: string, title: string, section: string }} Entry
 */
/** @typedef {{ title: string, slides: Entry[] }} Contents What `contents` in ../payloads.py writes. */
/** @typedef {{ label: string, href?: string, download?: string, run?: () => void }} Action A link, or a button. */
/**
 * The page also sets Streamlit's `--st-*` colours, font and radius, and gives the player's element a height.
 * @typedef {object} Host
 * @property {Contents} contents
 * @property {(entry: Entry) => Promise<any>} load Gives the parsed payload, or fails with a message for the reader.
 * @property {(entry: Entry, payload: any) => Action[]} [actions] They stand under the slide.
 * @property {(name: string) => Action | undefined} [example] What a note's link to `example:NAME` does.
 * @property {string} [start] The address to open when the page's own names no slide.
 * @property {boolean} [preview] Leaves alone the page's address, the reader's progress, and keys pressed outside.
 * @property {(entry: Entry) => void} [onSlide]
 */
/**
 * What a slide may ask of the player.
 * @typedef {object} Context
 * @property {string} place What follows the slide's address and a slash, such as a run's step. Often empty.
 * @property {(place: string) => void} setPlace Adds no step to the browser's history.
 * @property {any} saved What this reader last gave to `save`, if anything. Check it before use.
 * @property {(state: unknown, done?: boolean) => void} save `done` ticks the slide off, for good.
 * @property {(hidden: boolean) => void} hideNote
 * @property {() => void} next Goes to the next slide, unless this one `isLast`.
 * @property {boolean} isLast
 */
/**
 * @typedef {object} Controller
 * @property {() => boolean} [advance] A clicker's forward key. True if the slide used it, as for a reveal.
 * @property {() => boolean} [retreat]
 * @property {(place: string) => void} [goTo] The place in the address has changed.
 * @property {string | false} [pending] What the Next button does first, by `advance`.
 * @property {boolean} [ownsArrows] For now, the arrow keys and Space do not change the slide.
 * @property {() => void} [destroy]
 */
/**
 * The default export of a module in kinds/. Each slide has a shadow root of its own, in which controls.css
 * and then `styles` apply. Its host is a column as tall as the room that is left, and grows if need be.
 * @typedef {object} Kind
 * @property {string[]} styles
 * @property {(root: ShadowRoot, payload: any, context: Context) => Controller | void} show Appends to `root`.
 */

export {};
