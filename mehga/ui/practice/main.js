// The Practice page: asks the server for each exercise.
import { Practice, isSame } from "../../practice/browser/practice.js";

/** @import { Mount } from "../../browser/types.js" */
/** @import { Choices } from "../../practice/browser/practice.js" */
/** @import { Address } from "../../practice/browser/progress.js" */
/** @import { Exercise } from "../../practice/browser/sheet.js" */
/**
 * `addressed` is false when the page's address names no exercise.
 * @typedef {{ choices: Choices, address: Address, addressed: boolean, exercise: Exercise }} Data
 */

/** @type {WeakMap<ShadowRoot, Practice>} */
const pages = new WeakMap();

/** @param {Mount<Data>} mount */
export default function ({ parentElement, data, setStateValue }) {
  const { choices, address, addressed, exercise } = data;
  /** @type {(action: string, address: Address) => void} An id of its own makes a repeated request count. */
  const send = (action, address) => setStateValue("request", { id: String(Math.random()), action, address });
  let practice = pages.get(parentElement);
  if (!practice) {
    practice = new Practice(choices, (wanted) => send("open", wanted));
    pages.set(parentElement, practice);
    parentElement.append(practice.element);
    if (!addressed) practice.resume();
  }
  if (practice.wanted && !isSame(address, practice.wanted)) return;
  const watch = { label: "Watch this instance in Steps", run: () => send("watch", address) };
  practice.show(address, exercise, exercise.algorithm ? [watch] : []);
}
