// Shows a picture or a plot from mehga.picture, which has escaped all text.
export default function ({ parentElement, data }) {
  const frame =
    parentElement.querySelector(".figure") ?? parentElement.appendChild(document.createElement("div"));
  frame.className = "figure";
  frame.style.height = data.height;
  const phone = (frame.phone ??= matchMedia("(max-width: 480px)"));
  const show = () => {
    const svg = (phone.matches && data.forPhone) || data.svg;
    if (frame.shown !== svg) frame.innerHTML = frame.shown = svg;
  };
  show();
  phone.onchange = show;
  return () => (phone.onchange = null);
}
