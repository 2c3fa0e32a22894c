// Keys on the canvas, and undo and redo anywhere on the page.
import { ZOOM_STEP } from "../../../browser/camera.js";
import { DIRECTIONS } from "../../../browser/roving.js";
import { rounded } from "./picture.js";

const STEP = 16;

export function canvasKey(board, event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const agent = board.model.agent(board.selected?.agent);
  const direction = DIRECTIONS[event.key];
  const editing = !board.data.trying;
  const actions = {
    Escape: () => ((board.picked = null), board.select(null)),
    " ": () => agent && pickOrDrop(board, agent.name),
    "+": () => board.camera.zoomBy(ZOOM_STEP),
    "=": () => board.camera.zoomBy(ZOOM_STEP),
    "-": () => board.camera.zoomBy(1 / ZOOM_STEP),
    0: () => board.camera.fit(),
    ...(editing && {
      Enter: () => agent && board.rename(agent.name),
      Delete: () => board.remove(board.selected),
      Backspace: () => board.remove(board.selected),
      a: () => board.addAgent(),
      p: () => agent && togglePin(board, agent.name),
      w: () => agent && board.send("ask", { question: "why-not", house: null }),
      "/": () => board.send("ask", { question: "where" }),
    }),
  };
  if (direction && event.shiftKey && agent && editing) nudge(board, agent, direction);
  else if (direction) selectNext(board, agent, direction);
  else if (actions[event.key]) actions[event.key]();
  else return;
  event.preventDefault();
}

function togglePin(board, agent) {
  const { names, houseNames, held, pinned } = board.data;
  const at = names.indexOf(agent);
  const house = houseNames[pinned[at] ?? held?.[at]];
  if (house) board.send(at in pinned ? "lift" : "pin", { agent, house });
}

function nudge(board, { name, x, y }, [dx, dy]) {
  const step = STEP / board.camera.zoom;
  board.send("move_agent", { name, at: rounded([x + dx * step, y + dy * step]) });
}

// In table order, which unlike direction reaches everyone.
function selectNext(board, agent, [dx, dy]) {
  const { agents } = board.model;
  const next = agent ? agents.at((agents.indexOf(agent) + dx + dy) % agents.length) : agents[0];
  board.camera.reveal([next.x, next.y, 0, 0]);
  board.select({ agent: next.name });
}

function pickOrDrop(board, name) {
  const first = board.picked;
  board.picked = first ? null : name;
  if (first && first !== name) board.pair(first, name);
  board.render();
}

// From the first key in a form until it is sent, Ctrl+Z belongs to its fields.
export function watchForms(root) {
  root.addEventListener("input", ({ target }) => target.form && target.list && (target.form.typed = true));
  root.addEventListener("submit", ({ target }) => (target.typed = false));
}

export function historyKey(board, event) {
  const [target] = event.composedPath();
  const typing = target.typing || target.form?.typed;
  const ownUndo = typing || (target.matches?.("input, textarea") && !board.root.contains(target));
  const key = event.key?.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || ownUndo || (key !== "z" && key !== "y")) return;
  event.preventDefault();
  board.send(key === "y" || event.shiftKey ? "redo" : "undo");
}
