// The module that shows each kind of slide. A text slide is its title and note alone.
/** @import { Kind } from "./types.js" */
import challenge from "./kinds/challenge.js";
import comparison from "./kinds/comparison.js";
import decomposition from "./kinds/decomposition.js";
import exercise from "./kinds/exercise.js";
import figure from "./kinds/figure.js";
import finding from "./kinds/finding.js";
import instance from "./kinds/instance.js";
import payments from "./kinds/payments.js";
import run from "./kinds/run.js";

/** @type {Record<string, Kind | undefined>} */
export const KINDS = {
  instance,
  challenge,
  "before-and-after": comparison,
  figure,
  finding,
  "graph-figure": figure,
  payments,
  run,
  decomposition,
  exercise,
};
