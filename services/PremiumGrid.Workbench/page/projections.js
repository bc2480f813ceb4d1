import { chart } from "./charts.js";
import { card, figures } from "./dom.js";
import { aligned, grouped } from "./numbers.js";

/**
 * A chart, with the same figures beneath it.
 * @type {(title: string, across: string, xs: number[], lines: [string, number[]][]) => HTMLElement}
 */
function charted(title, across, xs, lines) {
  const format = aligned(lines.flatMap(([, values]) => values));
  const rows = xs.map((x, i) => [`${x}`, ...lines.map(([, values]) => format(values[i] ?? 0))]);
  const table = figures(`${title}: figures`, [across, ...lines.map(([name]) => name)], rows);
  return card(title, chart(across, xs, lines), table);
}

/**
 * The premium in each year in force, and the stages.
 * @type {(stages: Stage[], years: number) => HTMLElement}
 */
export function stageCard(stages, years) {
  const times = Array.from({ length: years + 1 }, (_, time) => time);
  const premiums = times
    .map((time) => Math.min(time + 1, years))
    .map(
      (year) =>
        stages.find(({ firstYear, lastYear = Infinity }) => year >= firstYear && year <= lastYear)?.annualPremium ?? 0,
    );
  const format = aligned(stages.map((stage) => stage.annualPremium));
  const rows = stages.map(({ firstYear, lastYear, annualPremium, billedInstalment }) => [
    lastYear ? [...new Set([firstYear, lastYear])].join("–") : `${firstYear} on`,
    format(annualPremium),
    grouped(billedInstalment),
  ]);
  return card(
    "Premiums by stage",
    chart("Duration", times, [["Yearly premium", premiums]], { stepped: true }),
    figures("Stages", ["Years", "Yearly premium", "Billed instalment"], rows, 1),
  );
}

/** @type {(quote: Quote) => HTMLElement} */
export function reserveCard({ policyValues }) {
  /** @type {[string, number[]][]} */
  const lines = [["Reserve", policyValues.map((value) => value.reserve)]];
  if (policyValues.some((value) => value.surrenderValue < value.reserve * 0.999)) {
    lines.push(["Surrender value", policyValues.map((value) => value.surrenderValue)]);
  }
  return charted(
    "Reserves",
    "Duration",
    policyValues.map((value) => value.durationYears),
    lines,
  );
}

/** @type {(quote: Quote) => HTMLElement} */
export function cashFlowCard({ cashFlows }) {
  /** @type {[string, number[]][]} */
  const lines = [
    ["Premiums", cashFlows.map((flow) => flow.premiums)],
    ["Benefits", cashFlows.map((flow) => flow.deathBenefits + flow.survivalBenefits)],
    ["Expenses", cashFlows.map((flow) => flow.expenses + flow.commission)],
  ];
  const paid = lines.filter(([, values], i) => i === 0 || values.some(Boolean));
  return charted(
    "Expected cash flows",
    "Year",
    cashFlows.map((flow) => flow.year),
    paid,
  );
}
