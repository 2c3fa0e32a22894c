// One button for each example. The picture holds shapes only; all text is set as text.
function part(className, text) {
  const element = document.createElement("span");
  element.className = className;
  element.textContent = text;
  return element;
}

function cardFor(example) {
  const picture = part("picture", "");
  picture.innerHTML = example.picture;
  const card = document.createElement("button");
  card.type = "button";
  card.title = example.story;
  card.dataset.slug = example.slug;
  card.append(
    picture,
    part("title", example.title),
    part("sizes", example.sizes),
    part("story", example.story),
    part("algorithm", example.algorithm),
  );
  return card;
}

export default function ({ parentElement, data, setTriggerValue }) {
  let gallery = parentElement.querySelector(".gallery");
  if (!gallery) {
    gallery = parentElement.appendChild(document.createElement("div"));
    gallery.className = "gallery";
    gallery.append(...data.cards.map(cardFor));
  }
  gallery.onclick = (event) => {
    const card = event.target.closest("button");
    if (card) setTriggerValue("chosen", card.dataset.slug);
  };
}
