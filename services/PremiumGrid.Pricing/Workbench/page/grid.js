import { remember } from "./address.js";
import { send } from "./api.js";
import { canVary, MOST_CELLS, readAxis, usualValues } from "./axes.js";
import { copyAs } from "./copy.js";
import { div, download, downloads, el, figures, fill, labelled, latest, select } from "./dom.js";
import { firstExample } from "./examples.js";
import { PolicyForm } from "./form.js";
import { heatMap } from "./heatmap.js";
import { Policy } from "./policy.js";
import { leftOut } from "./quote.js";
import { toRequest } from "./request.js";

/** @typedef {import("./axes.js").Axis} Axis */
/** @typedef {import("./heatmap.js").Cell} Cell */

const FIGURES = { annual_premium: "Yearly premium", instalment: "Instalment", single_premium: "Value of benefits" };
const MOST_NOTES = 200;

/** @type {(request: object, labelOf: (path: string) => string, signal?: AbortSignal) => Promise<Cell[]>} */
async function price(request, labelOf, signal) {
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
const placeOf = (down, across, index) => [
  down.labels[Math.floor(index / across.labels.length)] ?? "",
  across.labels[index % across.labels.length] ?? "",
];

/**
 * One row a cell, unrounded. Text that a spreadsheet would run as a formula gets a leading apostrophe.
 * @type {(down: Axis, across: Axis, cells: Cell[]) => Blob}
 */
function toCsv(down, across, cells) {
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

/** Chooses what varies one way across the grid, and its values. */
class AxisControl {
  /**
   * @param {"rows" | "columns"} key
   * @param {string} usual The field to vary if the address names none.
   * @param {Values} values
   * @param {() => void} changed
   */
  constructor(key, usual, values, changed) {
    this.key = key;
    this.title = key === "rows" ? "Rows" : "Columns";
    this.field = select([], values.get(key) ?? usual);
    this.text = el("input", { value: values.get(`${key}_values`) ?? usualValues(this.field.value), oninput: changed });
    this.text.size = 12;
    this.text.ariaLabel = `Values of the ${key}`;
    this.field.addEventListener("change", () => {
      this.text.value = usualValues(this.field.value);
      changed();
    });
    this.element = div("row", labelled(this.title, this.field), this.text);
  }

  /** @returns {[string, string][]} */
  get state() {
    return [
      [this.key, this.field.value],
      [`${this.key}_values`, this.text.value],
    ];
  }

  /** @type {(form: PolicyForm) => Axis} */
  read(form) {
    const entries = form.policy.entries.filter(canVary);
    const chosen = this.field.value;
    fill(
      this.field,
      ...select(
        entries.map(({ name, path }) => [name, form.labelOf(path)]),
        chosen,
      ).options,
    ).value = chosen;
    const entry = entries.find(({ name }) => name === this.field.value);
    try {
      if (!entry) throw new Error(`${this.field.value} does not apply to this policy; choose another field`);
      this.text.ariaInvalid = null;
      return readAxis(entry, form.labelOf(entry.path), this.text.value);
    } catch (error) {
      this.text.ariaInvalid = "true";
      throw new Error(`${this.title}: ${/** @type {Error} */ (error).message}`);
    }
  }
}

/** @type {(down: Axis, across: Axis, cells: Cell[]) => HTMLElement | false} */
function notes(down, across, cells) {
  const all = cells.map((cell, i) => [...placeOf(down, across, i), cell.error || cell.warning]).filter((row) => row[2]);
  const refused = cells.filter((cell) => cell.error).length;
  const title = `${refused} refused (—), ${all.length - refused} with a warning (*)`;
  const more =
    all.length > MOST_NOTES && el("p", { className: "muted" }, `The first ${MOST_NOTES}; the CSV has them all.`);
  const table = figures("Notes", [down.label, across.label, "Why"], all.slice(0, MOST_NOTES), 3);
  return all.length > 0 && el("details", { open: refused > 0 }, el("summary", {}, title), table, more);
}

/** @type {View} */
export function showGrid(main, given, tables) {
  const values = given.size > 0 ? given : firstExample();
  const policy = new Policy(values, tables);
  const notice = leftOut(policy, ["rows", "rows_values", "columns", "columns_values", "show"]);
  const result = el("section", { className: "card rest", ariaLabel: "Grid" });
  const reprice = latest(
    [result],
    async (signal) => {
      remember("grid", policy.flags, [...rows.state, ...columns.state, ["show", shown.value]]);
      const { down, across, request } = read();
      const cells = await price(request, (path) => form.labelOf(path), signal);
      const versions = new Set(cells.flatMap((cell) => cell.tables.split("|")).filter(Boolean));
      const basis = el(
        "p",
        { className: "muted" },
        `The first stage of each policy, on ${[...versions].join(", ") || "no table"}`,
      );
      fill(result, heatMap(down, across, cells, shown.value), basis, notes(down, across, cells));
    },
    (error) => fill(result, ...form.report(error)),
  );
  const form = new PolicyForm(policy, false, reprice);
  const usualColumns = ["term", "interest"].find((name) => policy.flags.some(([flag]) => flag === name)) ?? "table";
  const rows = new AxisControl("rows", "age", values, reprice);
  const columns = new AxisControl("columns", usualColumns, values, reprice);
  const shown = Object.assign(select(Object.entries(FIGURES), values.get("show") ?? "annual_premium"), {
    onchange: reprice,
  });

  /** @type {() => {down: Axis, across: Axis, request: object}} */
  function read() {
    form.supplied = [rows.field.value, columns.field.value];
    form.refresh();
    const [down, across] = [rows.read(form), columns.read(form)];
    if (down.labels.length * across.labels.length > MOST_CELLS) {
      throw new Error(`The page draws up to ${MOST_CELLS} cells; give fewer values, or use the command for more.`);
    }
    return { down, across, request: { template: toRequest(form.entries), axes: [down.wire, across.wire] } };
  }

  /** @type {() => [string, string][]} */
  function flags() {
    const { down, across } = read();
    const fixed = policy.flags.filter(([name]) => form.entries.some((entry) => entry.name === name));
    return [...fixed, [down.name, down.flag], [across.name, across.flag]];
  }

  const csv = download("CSV", "grid.csv", async () => {
    const { down, across, request } = read();
    return toCsv(down, across, await price(request, (path) => form.labelOf(path)));
  });
  const book = download("Rate book", "rates.xlsx", async () => (await send("grid:export", read().request)).blob());
  const hint = el("p", { className: "muted" }, "Values are first..last:step, or a list. Rates are percentages.");
  const actions = div(
    "row",
    copyAs("grid", () => read().request, flags),
    downloads(csv, book),
  );
  const controls = div("row", rows.element, columns.element, labelled("Show", shown));
  fill(main, div("card side", form.element), div("card top", notice, controls, hint, actions), result);
  reprice();
}
