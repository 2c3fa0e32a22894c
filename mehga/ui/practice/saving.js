// Saves the worksheet that was asked for, once, and tells the server.
/** @import { Mount } from "../../browser/types.js" */
import { download } from "../../browser/download.js";

/** @type {WeakSet<ShadowRoot>} */
const saved = new WeakSet();

/** @param {Mount<Uint8Array<ArrayBuffer>>} mount */
export default function ({ parentElement, data, setTriggerValue }) {
  if (saved.has(parentElement)) return;
  saved.add(parentElement);
  download("worksheet.zip", data);
  setTriggerValue("saved", true);
}
