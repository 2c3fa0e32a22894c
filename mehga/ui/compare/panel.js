// Shows HTML from a template, which has escaped all text.
export default function ({ parentElement, data }) {
  const frame =
    parentElement.querySelector(".panel") ?? parentElement.appendChild(document.createElement("div"));
  frame.className = "panel";
  if (frame.shown !== data.html) {
    frame.shown = data.html;
    frame.innerHTML = data.html;
  }
}
