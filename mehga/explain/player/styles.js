// The player's style sheets, in the order in which they apply.
import graph from "../../browser/graph/view.css";
import controls from "./controls.css";
import correction from "./correction.css";
import figures from "./figures.css";
import layout from "./layout.css";
import marks from "./marks.css";
import share from "./share.css";
import tables from "./tables.css";
import turn from "./turn.css";
import why from "./why.css";

export const STYLES = [graph, layout, controls, figures, marks, tables, why, turn, share, correction];
