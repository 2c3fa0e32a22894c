// A page that plays a deck.
/** @import { Contents } from "../../player/types.js" */
import { DeckPlayer } from "../../player/player.js";
import { load, main, offered, pageData } from "./shell.js";

/**
 * `files` has each slide's by its key, and `examples` the address of each that the site holds.
 * @type {{ contents: Contents, files: Record<string, string>, examples?: Record<string, string> }}
 */
const { contents, files, examples = {} } = pageData;
const siteTitle = document.title;

new DeckPlayer(main, {
  contents,
  load: ({ key }) => load(files[key]),
  actions: (_, payload) => offered(payload.download),
  example: (name) => (Object.hasOwn(examples, name) ? { label: name, href: examples[name] } : undefined),
  onSlide: ({ title }) => (document.title = `${title} · ${siteTitle}`),
});
