// My work as a part of a page.
/** @import { Mount } from "../browser/types.js" */
import { MyWork } from "./my_work.js";

/** @type {WeakMap<ShadowRoot, MyWork>} */
const lists = new WeakMap();

/** @param {Mount<MyWork["kinds"]>} mount */
export default function ({ parentElement, data, setTriggerValue }) {
  const list = lists.get(parentElement) ?? new MyWork();
  lists.set(parentElement, list);
  if (!list.element.isConnected) parentElement.append(list.element);
  list.kinds = data;
  list.send = (request) => setTriggerValue("chosen", request);
  return list.follow();
}
