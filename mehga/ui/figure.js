// Shows a picture made by mehga.picture.svg, which has escaped all text.
export default function ({ parentElement, data }) {
  const frame =
    parentElement.querySelector(".figure") ?? parentElement.appendChild(document.createElement("div"));
  frame.className = "figure";
  frame.style.height = data.height;
  if (frame.shown !== data.svg) {
    frame.shown = data.svg;
    frame.innerHTML = data.svg;
  }
}
