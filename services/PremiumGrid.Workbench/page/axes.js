import { div, el, fill, labelled, select } from "./dom.js";
import { asPercent, parse, tidy } from "./numbers.js";

/** @typedef {{name: string, label: string, flag: string, labels: string[], wire: object}} Axis */

/** The most cells that the page draws. */
export const MOST_CELLS = 10_000;

/**
 * What can be an axis: its field in the API, and the values to start with.
 * @type {Record<string, [string, string] | undefined>}
 */
const AXES = {
  age: ["AGE", "20..70:5"],
  term: ["TERM_YEARS", "5..40:5"],
  pay_years: ["PAY_YEARS", "5..25:5"],
  table: ["TABLE", "sult, carlisle, seventeen-offices"],
  interest: ["INTEREST_RATE", "1..6:0.5"],
  frequency: ["FREQUENCY", "1, 2, 4, 12"],
  sum: ["SUM", "50000..250000:50000"],
  mortality_factor: ["MORTALITY_FACTOR", "100..250:25"],
  age_shift: ["AGE_SHIFT_YEARS", "0..10:2"],
  flat_extra: ["FLAT_EXTRA_RATE", "0..1:0.25"],
};

/** @type {(entry: Entry) => boolean} */
const canVary = ({ field, name, path }) =>
  !!AXES[field.name] && (name === field.name || path.startsWith("policy.lives"));

/** @type {(name: string) => string} */
const usualValues = (name) => AXES[name.replace(/\d+$/, "")]?.[1] ?? "";

/** @type {(text: string, read: (item: string) => number) => number[]} */
function expand(text, read) {
  const bounds = text.split(/\.\.|:/).map((item) => read(item.trim()));
  const [first = 0, last = 0, step = 1] = bounds;
  const length = Math.floor(tidy((last - first) / step) + 1e-9) + 1;
  if (bounds.length > 3 || !(step > 0 && length >= 1 && length <= MOST_CELLS)) {
    throw new Error(`'${text}' is not allowed; give first..last:step, rising, for at most ${MOST_CELLS} cells`);
  }
  return Array.from({ length }, (_, i) => Number((first + i * step).toFixed(12)));
}

/**
 * Reads first..last:step or a list. Rates are percentages, as in the form.
 * @type {(entry: Entry, label: string, text: string) => Axis}
 */
function readAxis({ field, name, path }, label, text) {
  const wire = { field: `AXIS_FIELD_${AXES[field.name]?.[0]}`, lifeIndex: Number(/lives\[(\d)/.exec(path)?.[1] ?? 0) };
  const items = text.split(field.name === "sum" ? /\||, / : /[|,]/).map((item) => item.trim());
  if (field.kind === "table") {
    return { name, label, flag: items.join("|"), labels: items, wire: { ...wire, tables: items } };
  }

  /** @type {(item: string) => number} */
  const read = (item) => parse(field.kind === "rate" ? `${item.replace(/%$/, "")}%` : item, field.kind);
  const values = text.includes("..") ? expand(text, read) : items.map(read);
  const labels = values.map((value) => (field.kind === "rate" ? `${asPercent(`${value}`)}%` : `${value}`));
  return { name, label, flag: labels.join("|"), labels, wire: { ...wire, values } };
}

/** Chooses what varies one way across the grid, and its values. */
export class AxisControl {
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

  /** @type {(form: import("./form.js").PolicyForm) => Axis} */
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
