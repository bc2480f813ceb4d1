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
export const canVary = ({ field, name, path }) =>
  !!AXES[field.name] && (name === field.name || path.startsWith("policy.lives"));

/** @type {(name: string) => string} */
export const usualValues = (name) => AXES[name.replace(/\d+$/, "")]?.[1] ?? "";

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
export function readAxis({ field, name, path }, label, text) {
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
