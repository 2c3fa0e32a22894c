// Line icons. A page gives `.icon` its size and stroke.
import { h } from "./dom.js";

const PATHS = {
  add: "M12 5v14M5 12h14",
  close: "M6 6l12 12M18 6L6 18",
  contents: "M4 6h16M4 12h16M4 18h10",
  done: "M5 12.5l4.5 4.5L19 7.5",
  down: "M12 5v14M6 13l6 6 6-6",
  draw: "M4 20l1-4.5L16 4.5l3.5 3.5-11 11zM13.5 7l3.5 3.5",
  duplicate: "M9 9h11v11H9zM5 15H4V4h11v1",
  erase: "M9 20l-5-5L14.5 4.5l6 6L11 20zM9 10l6 6M9 20h11",
  find: "M10.5 4a6.5 6.5 0 100 13 6.5 6.5 0 000-13zM15.2 15.2L20 20",
  fit: "M4 9V4h5M20 9V4h-5M4 15v5h5M20 15v5h-5",
  forbid: "M12 4a8 8 0 100 16 8 8 0 000-16zM6.4 6.4l11.2 11.2",
  graph: "M6 15a2.5 2.5 0 100 5 2.5 2.5 0 000-5zM18 15a2.5 2.5 0 100 5 2.5 2.5 0 000-5zM12 4a2.5 2.5 0 100 5 2.5 2.5 0 000-5zM7.2 15.3l3.6-6.6M16.8 15.3l-3.6-6.6M8.5 17.5h7",
  houses: "M4 11l8-7 8 7M6 9.5V20h12V9.5",
  less: "M5 12h14",
  menu: "M7 10l5 5 5-5",
  more: "M9 4a3.5 3.5 0 100 7 3.5 3.5 0 000-7zM3 20c0-8 12-8 12 0M19 7v6M16 10h6",
  move: "M5 3l5.5 16 2.5-6.5 6.5-2.5z",
  next: "M9 5l7 7-7 7",
  pin: "M9 4h6v6l3 4H6l3-4zM8 4h8M12 14v7",
  present: "M7 4.5v15l12-7.5z",
  previous: "M15 5l-7 7 7 7",
  redo: "M16 5l4 4-4 4M20 9H10a5 5 0 000 10h4",
  remove: "M4 7h16M9 7V4h6v3M6.5 7l1 13h9l1-13",
  shrink: "M9 4v5H4M15 4v5h5M9 20v-5H4M15 20v-5h5",
  slide: "M5 5h14a2 2 0 0 1 2 2v10a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2V7a2 2 0 0 1 2-2zM12 9v6M9 12h6",
  tidy: "M10 4l1.8 5.2L17 11l-5.2 1.8L10 18l-1.8-5.2L3 11l5.2-1.8zM19 3v4M17 5h4M18 17v4M16 19h4",
  undo: "M8 5l-4 4 4 4M4 9h10a5 5 0 010 10h-4",
  up: "M12 19V5M6 11l6-6 6 6",
};

/** @param {keyof typeof PATHS} name */
export function icon(name) {
  return h("svg", { class: "icon", viewBox: "0 0 24 24", "aria-hidden": true }, h("path", { d: PATHS[name] }));
}
