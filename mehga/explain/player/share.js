// Takes the current step elsewhere: as a link, as a QR code for the room, or as files for a slide.
/** @import { Place } from "./address.js" */
/** @import { Latex } from "./types.js" */
import { copyText } from "../../browser/clipboard.js";
import { html, replace } from "../../browser/dom.js";
import { download } from "../../browser/download.js";
import { fragment, hasAddress } from "./address.js";
import { gridOf, sheetOfGrid } from "./grid.js";
import { LatexForms } from "./latex.js";
import { sheetOf, svgFile } from "./marks.js";

/**
 * What the app knows of its own address. `link` opens this run at #STEP, and `qr` is a picture of `short`.
 * @typedef {{ link: string | null, short: string, qr: string, advice: string }} Room
 */

export class ShareDialog {
  /** @type {Room | null} */
  room = null;
  addressOf = fragment;
  element = html("dialog", { class: "share", "aria-label": "Share this step" });
  #latex;

  /** @param {Latex} latex */
  constructor(latex) {
    this.#latex = new LatexForms(latex);
  }

  /**
   * @param {Element} player
   * @param {Place} place
   */
  open(player, place) {
    const { room } = this;
    const close = html("button", { onclick: () => this.element.close() }, "Close");
    replace(
      this.element,
      html("header", {}, html("h2", {}, `Share step ${place.step + 1}`), close),
      html("div", {}, this.#link(place), this.#files(player, `step-${place.step + 1}`)),
      room &&
        html(
          "figure",
          {},
          html("img", { src: room.qr, alt: `QR code for ${room.short}` }),
          html("figcaption", {}, html("b", {}, room.short), html("p", {}, room.advice)),
        ),
    );
    this.element.showModal();
  }

  /** @param {Place} place */
  #link(place) {
    const page = this.room ? this.room.link : hasAddress && `${location.href.split("#")[0]}#STEP`;
    if (!page)
      return this.room && html("p", {}, "This instance is too large for a link. Export the run as a file.");
    const link = page.replace("#STEP", this.addressOf(place));
    const said = html("span", { role: "status" });
    const copy = async () =>
      (said.textContent = (await copyText(link, this.element)) ? "Copied" : "Select it and copy");
    return [
      html("label", {}, "Link to this step", html("input", { readonly: true, value: link })),
      html(
        "p",
        { class: "actions" },
        html("button", { class: "primary", autofocus: true, onclick: copy }, "Copy the link"),
        said,
      ),
    ];
  }

  /**
   * @param {Element} player
   * @param {string} stem
   */
  #files(player, stem) {
    /** @type {(what: string, svg: () => string, latex: () => string) => Node} */
    const offer = (what, svg, latex) => {
      const button = (
        /** @type {string} */ format,
        /** @type {string} */ ending,
        /** @type {() => string} */ write,
      ) => {
        const onclick = () => download(`${stem}-${what.toLowerCase()}.${ending}`, write());
        return html("button", { "aria-label": `${what} as ${format}`, onclick }, format);
      };
      return html(
        "p",
        { class: "actions" },
        html("span", {}, what),
        button("SVG", "svg", svg),
        button("LaTeX", "tex", latex),
      );
    };
    /** @type {(what: string, selector: string) => Node | null} */
    const picture = (what, selector) => {
      const svg = /** @type {SVGSVGElement | null} */ (player.querySelector(selector));
      return (
        svg &&
        offer(
          what,
          () => svgFile(sheetOf(svg, player)),
          () => this.#latex.picture(sheetOf(svg, player)),
        )
      );
    };
    const table = player.querySelector(".entries:not([hidden])");
    return [
      html("h3", {}, "For a slide, as on the screen"),
      table &&
        offer(
          "Table",
          () => svgFile(sheetOfGrid(gridOf(table))),
          () => this.#latex.table(gridOf(table)),
        ),
      picture("Graph", ".graph:not([hidden]) .canvas svg"),
      picture("Figure", ".figures:not([hidden]) .figure:not([hidden]) svg"),
    ];
  }
}
