// The course's exercises. #join/2/7 is the seventh on joins at level 2.
/** @import { Choices } from "../../../practice/browser/practice.js" */
/** @import { Address } from "../../../practice/browser/progress.js" */
import { html, replace } from "../../../browser/dom.js";
import { Practice } from "../../../practice/browser/practice.js";
import { addressed, writeAddress } from "../../player/address.js";
import { load, main, offered, pageData } from "./shell.js";

/** @type {{ choices: Choices, files: Record<string, string> }} A file has one topic and level. */
const { choices, files } = pageData;
const problem = html("p", { role: "alert" });
const practice = new Practice(choices, (address) => open(address, inAddress() ? "pushState" : "replaceState"));
/** @type {Address | undefined} */
let latest;

/** @returns {Address | undefined} */
function inAddress() {
  const { address: topic, place } = addressed();
  const [level, seed = 1] = place.split("/").map(Number);
  const known = Object.hasOwn(files, `${topic}/${level}`) && Number.isInteger(seed);
  return known && seed >= 1 && seed <= choices.mostSeed ? { topic, level, seed } : undefined;
}

/**
 * @param {Address} address
 * @param {"pushState" | "replaceState"} how
 */
async function open(address, how) {
  const { topic, level, seed } = (latest = address);
  writeAddress(topic, `${level}/${seed}`, how);
  const exercises = await load(files[`${topic}/${level}`]).catch((error) => error);
  if (latest !== address) return;
  if (exercises instanceof Error) return void replace(problem, exercises.message);
  replace(problem);
  practice.show(address, exercises[seed - 1], offered(exercises[seed - 1].download));
}

function followAddress() {
  const address = inAddress();
  if (address) open(address, "replaceState");
  else practice.resume();
}

const holder = html("div", { class: "exercises" });
holder.attachShadow({ mode: "open" }).append(practice.element);
main.append(problem, holder);
addEventListener("hashchange", followAddress);
followAddress();
