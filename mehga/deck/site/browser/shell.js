// What every page of a site has: its data, the way to load more, and the switch between light and dark.
import { html, shape } from "../../../browser/dom.js";
import { download } from "../../../browser/download.js";

/** @typedef {{ name: string, text: string }} Download An instance's file. */

const THEME = "mehga:theme";

export const main = /** @type {HTMLElement} */ (document.querySelector("main"));
export const pageData = /** @type {any} */ (document.getElementById("data")).data;

/**
 * A file of data is a script that leaves it on its own element.
 * @param {string} src
 * @returns {Promise<any>}
 */
export function load(src) {
  return new Promise((resolve, reject) => {
    const settle = () => {
      const { data } = /** @type {any} */ (script);
      script.remove();
      if (data) resolve(data);
      else reject(new Error(`The file ${src} did not load. Check the connection, or reload the page.`));
    };
    const script = html("script", { src, onload: settle, onerror: settle });
    document.head.append(script);
  });
}

/** @param {Download | null} file */
export function offered(file) {
  return file ? [{ label: "Download the instance", run: () => download(file.name, file.text) }] : [];
}

function addThemeSwitch() {
  const { style } = document.documentElement;
  const isDark = () => (style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches);
  /** @param {(storage: Storage) => void} use */
  const withStorage = (use) => {
    try {
      use(localStorage);
    } catch {
      // Storage is refused, as in a sandboxed frame.
    }
  };
  const onclick = () => {
    style.colorScheme = isDark() ? "light" : "dark";
    button.ariaPressed = String(isDark());
    withStorage((storage) => storage.setItem(THEME, style.colorScheme));
  };
  withStorage((storage) => (style.colorScheme = storage.getItem(THEME) ?? ""));
  const halves = [shape("circle", { cx: 12, cy: 12, r: 8, fill: "none" }), shape("path", { d: "M12 4a8 8 0 0 1 0 16z" })];
  const button = html(
    "button",
    { type: "button", title: "Light or dark", "aria-label": "Dark theme", "aria-pressed": isDark(), onclick },
    shape("svg", { viewBox: "0 0 24 24", "aria-hidden": true }, halves),
  );
  document.querySelector("header")?.append(button);
}

addThemeSwitch();
