import { el, scroller } from "./dom.js";
import { aligned } from "./numbers.js";

/** @typedef {import("./axes.js").Axis} Axis */
/** @typedef {import("./cells.js").Cell} Cell */

/**
 * One figure of each cell, shaded by its logarithm, as premiums span orders of size. The shades stay light enough
 * for dark figures to be read on them.
 * @type {(down: Axis, across: Axis, cells: Cell[], shown: string) => HTMLElement}
 */
export function heatMap(down, across, cells, shown) {
  const values = cells.map((cell) => cell.figures[shown] ?? 0).filter((value) => value > 0);
  const format = aligned(values, 5);
  const [least, most] = [Math.log(Math.min(...values)), Math.log(Math.max(...values))];

  /** @type {(cell: Cell) => HTMLElement} */
  function draw({ figures, warning, error }) {
    const value = figures[shown];
    if (value === undefined) return el("td", { className: "refused", title: error }, "—");
    const drawn = el("td", { title: warning }, warning && "* ", format(value));
    const share = value > 0 && most > least ? (Math.log(value) - least) / (most - least) : 0;
    drawn.style.background = `hsl(209 58% ${98 - 32 * share}%)`;
    return drawn;
  }

  const width = across.labels.length;
  const heads = [`${down.label} \\ ${across.label}`, ...across.labels].map((label) =>
    el("th", { scope: "col" }, label),
  );
  const rows = down.labels.map((label, i) =>
    el("tr", {}, el("th", { scope: "row" }, label), ...cells.slice(i * width, (i + 1) * width).map(draw)),
  );
  return scroller(
    "Heat map",
    el("table", {}, el("thead", {}, el("tr", {}, ...heads)), el("tbody", {}, ...rows)),
    "heat",
  );
}
