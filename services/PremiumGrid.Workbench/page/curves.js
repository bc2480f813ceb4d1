import { chart } from "./charts.js";
import { el, facts, figures } from "./dom.js";
import { word } from "./numbers.js";

/** @type {(table: Table) => boolean} */
export const isScale = (table) => table.kind === "TABLE_KIND_IMPROVEMENT_SCALE";

/**
 * A table's rates by age: the ultimate and the newly selected, a scale's in its last year, or a generational table's
 * in its first and last.
 * @type {(table: Table, name: string) => [string, Map<number, number>][]}
 */
function curvesOf({ firstAge, rates }, name) {
  const byAge = rates?.scaleRows.length ? rates.scaleRows.map((row) => row.rates.at(-1) ?? 0) : (rates?.qx ?? []);
  const selected = (rates?.selectRows ?? []).filter((row) => row.firstDuration === 0 && row.qx.length > 0);

  /** @type {[string, Map<number, number>][]} */
  const curves = [
    ...[...new Set([rates?.years[0], rates?.years.at(-1)])].flatMap((year) => (year ? [ofYear(year)] : [])),
    [name, new Map(byAge.map((rate, i) => [firstAge + i, rate]))],
    [`${name}, just selected`, new Map(selected.map((row) => [row.age, row.qx[0] ?? 0]))],
  ];
  return curves.filter(([, curve]) => curve.size > 0);

  /** @type {(year: {year: number, firstAge: number, qx: number[]}) => [string, Map<number, number>]} */
  function ofYear({ year, firstAge, qx }) {
    return [`${name}, ${year}`, new Map(qx.map((rate, i) => [firstAge + i, rate]))];
  }
}

/**
 * The chart of a table, on a log scale for mortality, and its rates; beside another's and over them, if given.
 * @type {(table: Table, other?: Table) => HTMLElement[]}
 */
export function rateViews(table, other) {
  const naming = other?.name === table.name ? "version" : "name";
  const own = curvesOf(table, table[naming]);
  const curves = [...own, ...(other ? curvesOf(other, other[naming]) : [])];
  const ages = [...new Set(curves.flatMap(([, curve]) => [...curve.keys()]))].sort((a, b) => a - b);
  const lines = curves.map(
    ([name, curve]) => /** @type {[string, (number | null)[]]} */ ([name, ages.map((age) => curve.get(age) ?? null)]),
  );

  /** @type {(age: number) => string} */
  function ratio(age) {
    const [ours, theirs] = [own[0]?.[1].get(age), curves[own.length]?.[1].get(age)];
    return ours !== undefined && theirs ? `${((100 * ours) / theirs).toFixed(1)}%` : "";
  }

  const rows = ages.map((age) => [
    `${age}`,
    ...curves.map(([, curve]) => curve.get(age)?.toFixed(7) ?? ""),
    ...(other ? [ratio(age)] : []),
  ]);
  const list = figures("Rates by age", ["Age", ...curves.map(([name]) => name), ...(other ? ["Ratio"] : [])], rows);
  return [
    chart("Age", ages, lines, { logarithmic: !isScale(table), height: 260 }),
    el("details", { className: "more" }, el("summary", {}, "Figures"), list),
  ];
}

/** @type {(table: Table) => HTMLElement[]} */
export const tableDoubts = (table) =>
  (table.review?.doubts ?? []).map(({ suspicion, remedy }) =>
    el("p", { className: "warning" }, `In doubt: ${suspicion}; ${remedy}.`),
  );

/** @type {(table: Table) => HTMLElement} */
export function tableFacts(table) {
  const { years = [], yearKey = "" } = table.rates ?? {};
  const basis = table.ageBasis?.endsWith("BIRTHDAY") ? `, ${word(table.ageBasis, "AGE_BASIS")}` : "";
  return facts([
    ["Version", table.version],
    ["Kind", word(table.kind, "TABLE_KIND")],
    ["Ages", `${table.firstAge} to ${table.lastAge}${basis}`],
    years.length > 0 && [
      yearKey === "YEAR_KEY_BIRTH_YEAR" ? "Years of birth" : "Calendar years",
      `${years[0]?.year} to ${years.at(-1)?.year}`,
    ],
    !isScale(table) && ["End", word(table.end, "TABLE_END")],
    !!table.source && ["File", table.source.fileName],
    !table.review?.doubts.length && ["Review", "nothing in doubt"],
  ]);
}
