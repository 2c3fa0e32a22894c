// The module that shows each kind of slide. A text slide is its title and note alone.
/** @import { Kind } from "./types.js" */

/** @type {Record<string, Kind | undefined>} */
export const KINDS = {};
