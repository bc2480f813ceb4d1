import { send } from "./api.js";

/** @typedef {import("./axes.js").Axis} Axis */
/** @typedef {{figures: Record<string, number | undefined>, tables: string, warning: string, error: string}} Cell */

export const FIGURES = {
  annual_premium: "Yearly premium",
  instalment: "Instalment",
  single_premium: "Value of benefits",
};

/** @type {(request: object, labelOf: (path: string) => string, signal?: AbortSignal) => Promise<Cell[]>} */
export async function price(request, labelOf, signal) {
  const lines = (await (await send("grid", request, signal)).text()).trim().split("\n");

  /** @type {{cellCount: number, cells?: PricedRows, message?: string}[]} */
  const parts = lines.map((line) => JSON.parse(line));
  const cells = parts.flatMap(
    ({ cells: rows }) =>
      rows?.annualPremiums.map((annual_premium, row) => {
        const errors = rows.errors.find((refused) => refused.row === row)?.errors;
        return {
          figures: errors
            ? {}
            : { annual_premium, instalment: rows.instalments[row], single_premium: rows.singlePremiums[row] },
          tables: errors ? "" : (rows.provenances[rows.provenanceIndexes[row] ?? 0]?.tables.join("|") ?? ""),
          warning: rows.warnings
            .filter((each) => each.row === row)
            .map((each) => each.warning.message)
            .join("; "),
          error: (errors ?? []).map(({ field, description }) => `${labelOf(field)}: ${description}`).join("; "),
        };
      }) ?? [],
  );
  if (cells.length !== parts[0]?.cellCount)
    throw new Error(parts.at(-1)?.message ?? "The grid was cut short; try again.");
  return cells;
}

/** @type {(down: Axis, across: Axis, index: number) => string[]} */
export const placeOf = (down, across, index) => [
  down.labels[Math.floor(index / across.labels.length)] ?? "",
  across.labels[index % across.labels.length] ?? "",
];

/**
 * One row a cell, unrounded. Text that a spreadsheet would run as a formula gets a leading apostrophe.
 * @type {(down: Axis, across: Axis, cells: Cell[]) => Blob}
 */
export function toCsv(down, across, cells) {
  const names = Object.keys(FIGURES);
  const rows = cells.map((cell, i) => [
    ...placeOf(down, across, i),
    ...names.map((name) => `${cell.figures[name] ?? ""}`),
    cell.tables,
    cell.warning,
    cell.error,
  ]);

  /** @type {(text: string) => string} */
  const safe = (text) =>
    /^-?[\d.]*(e[+-]\d+)?%?$/.test(text) ? text : `"${text.replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"`;
  const header = [down.name, across.name, ...names, "tables", "warning", "error"].join(",");
  return new Blob([[header, ...rows.map((row) => row.map(safe).join(",")), ""].join("\n")], { type: "text/csv" });
}
