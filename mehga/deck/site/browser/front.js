// The course's front page, with a challenge to try at once.
import { html } from "../../../browser/dom.js";
import controlsStyle from "../../player/controls.css";
import challenge from "../../player/kinds/challenge.js";
import { pageData } from "./shell.js";

const root = /** @type {HTMLElement} */ (document.getElementById("taster")).attachShadow({ mode: "open" });
root.append(html("style", {}, controlsStyle, challenge.styles));
challenge.show(root, pageData, {
  place: "",
  setPlace() {},
  saved: undefined,
  save() {},
  hideNote() {},
  next: () => location.assign("lessons.html"),
  isLast: false,
});
