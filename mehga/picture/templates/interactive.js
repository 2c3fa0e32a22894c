const read = (id) => JSON.parse(document.getElementById(id).textContent);
const nodes = read("nodes");
const network = new vis.Network(document.getElementById("graph"), { nodes, edges: read("edges") }, read("options"));

// From this radius on screen, an agent whose label was left out has room for one.
const ROOMY_RADIUS = 17;

function write(context, text, x, y, size, bold, ink, halo) {
  context.font = (bold ? "bold " : "") + size + "px Helvetica, Arial, sans-serif";
  if (halo) {
    context.strokeStyle = halo;
    context.lineWidth = size / 4;
    context.strokeText(text, x, y);
  }
  context.fillStyle = ink;
  context.fillText(text, x, y);
}

function captionOf({ words, size: radius }) {
  const scale = network.getScale();
  if (words.caption || scale < 1.5 || radius * scale < ROOMY_RADIUS) return words.caption;
  const size = 12 / scale;
  const lines = [[words.name, true, radius + 0.8 * size], [words.house, false, radius + 2 * size]];
  return { size, dx: 0, lines };
}

function drawBadge(context, x, y, { disc: [dx, dy, radius], glyph }) {
  Object.assign(context, { fillStyle: "#10151c", strokeStyle: "#fff", lineWidth: radius / 6 });
  context.beginPath();
  context.arc(x + dx, y + dy, radius, 0, 2 * Math.PI);
  context.fill();
  context.stroke();
  context.fillStyle = "#fff";
  context.beginPath();
  for (const [across, down] of glyph) context.lineTo(x + across, y + down);
  context.fill();
}

network.on("afterDrawing", (context) => {
  const { color, backgroundColor } = getComputedStyle(document.body);
  const places = network.getPositions();
  Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });
  for (const node of nodes) {
    const { x, y } = places[node.id];
    const { inside } = node.words;
    write(context, inside.text, x, y, inside.size, true, inside.ink);
    const caption = captionOf(node);
    for (const [text, bold, dy] of caption?.lines ?? []) {
      write(context, text, x + caption.dx, y + dy, caption.size, bold, color, backgroundColor);
    }
    if (node.words.badge) drawBadge(context, x, y, node.words.badge);
  }
});

// vis measures only the circles, so this leaves a margin for the captions.
function fit() {
  network.fit({ maxZoomLevel: 1.7 });
  const reach = Math.max(70, ...nodes.map(({ words }) => words.caption?.reach ?? 0));
  const { clientWidth, clientHeight } = document.getElementById("graph");
  const scale = network.getScale();
  const share = (side, margin) => side / (side + 2 * margin * scale);
  network.moveTo({ scale: scale * Math.min(share(clientWidth, reach), share(clientHeight, 40)) });
}

document.getElementById("fit").addEventListener("click", fit);
network.once("afterDrawing", () => requestAnimationFrame(fit));
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => network.redraw());
