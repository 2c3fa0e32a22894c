// An algorithm's run, in the player of Steps. A clicker steps through it, and leaves the slide at either end.
/** @import { Place } from "../../../explain/player/address.js" */
/** @import { Kind } from "../types.js" */
import { placeFrom, placeName } from "../../../explain/player/address.js";
import { Player } from "../../../explain/player/player.js";
import fill from "./run.css";

/** @type {Kind} */
export default {
  styles: [fill],
  show(root, /** @type {{ packed: string, start: Place }} */ { packed, start }, context) {
    const player = new Player(root, packed, { glossary: false });
    const last = /** @type {any} */ (player).trace.steps.length - 1;
    const goTo = (/** @type {string} */ place) => player.open(placeFrom(place) ?? start);
    // The steps on running time follow the answer, and are only for whoever went there.
    const end = () => (player.step > player.answer ? last : player.answer);
    /** @param {number} by */
    const step = (by) => {
      const inside = player.step + by >= 0 && player.step + by <= end();
      if (inside) player.seek(player.step + by);
      return inside;
    };
    goTo(context.place);
    player.share.addressOf = (place) => `${location.hash.split("/")[0]}/${placeName(place)}`;
    player.onMove = () => {
      context.setPlace(placeName(player.place));
      if (player.step >= player.answer) context.save(null, true);
    };
    return {
      // Some clickers send arrows, and must get past the end too.
      get ownsArrows() {
        return player.step < end();
      },
      // A slide that opens on the running time is about those few steps.
      get pending() {
        return start.step > player.answer && player.step < last && "Next step";
      },
      goTo,
      advance: () => step(1),
      retreat: () => player.step > Math.min(start.step, last) && step(-1),
      destroy: () => player.destroy(),
    };
  },
};
