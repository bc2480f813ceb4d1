import { card, div, el, scroller } from "./dom.js";
import { aligned, exact } from "./numbers.js";

/** More values than this are folded away: a sum over the years has one for each. */
const MOST_INPUTS_SHOWN = 12;

/** @type {(known: number, multiple: number) => string} */
function linear(known, multiple) {
  const unknown = Math.abs(multiple) === 1 ? "u" : `${exact(Math.abs(multiple))}·u`;
  if (multiple === 0) return exact(known);
  if (known === 0) return multiple < 0 ? `−${unknown}` : unknown;
  return `${exact(known)} ${multiple < 0 ? "−" : "+"} ${unknown}`;
}

/** @type {(term: Term) => HTMLElement} */
function inputsOf({ inputs }) {
  const list = div("inputs", ...inputs.map(({ name, value }) => el("span", {}, `${name} = ${exact(value)}`)));
  return inputs.length > MOST_INPUTS_SHOWN
    ? el("details", { className: "more" }, el("summary", {}, `${inputs.length} values`), list)
    : list;
}

/**
 * Both sides of the equation term by term, and its solution.
 * @type {(explanation: Explanation) => HTMLElement}
 */
export function working({ outgo, income, equation }) {
  const terms = [...outgo, ...income];
  const factor = aligned(
    terms.map((term) => term.factor),
    10,
  );
  const value = aligned(
    terms.map((term) => term.value),
    9,
  );

  /** @type {(tag: "td" | "th", words: (Node | string)[], numbers: string[]) => HTMLElement} */
  const row = (tag, words, numbers) =>
    el(
      "tr",
      {},
      ...words.map((text) => el(tag, { className: "text wrap" }, text)),
      ...numbers.map((text) => el(tag, {}, text)),
    );

  /** @type {(title: string, side: Term[]) => HTMLElement} */
  const body = (title, side) =>
    el(
      "tbody",
      {},
      Object.assign(row("th", [title, ""], ["", "", value(side.reduce((sum, term) => sum + term.value, 0))]), {
        className: "side-name",
      }),
      ...side.map((term) =>
        row(
          "td",
          [term.label, div("", `${term.symbol} = ${term.formula}`, inputsOf(term))],
          [factor(term.factor), linear(term.fixedAmount, term.multiple), value(term.value)],
        ),
      ),
    );
  const head = el("thead", {}, row("th", ["Term", "Formula"], ["Factor", "Amount", "Value"]));
  const { knownIncome, knownOutgo, incomePerUnknown, outgoPerUnknown } = equation;
  const division = `${exact(knownOutgo - knownIncome)} / ${exact(incomePerUnknown - outgoPerUnknown)}`;
  return card(
    "Working",
    scroller("Terms", el("table", {}, head, body("Paid out", outgo), body("Paid in", income)), "working"),
    el(
      "p",
      {},
      `${linear(knownIncome, incomePerUnknown)} = ${linear(knownOutgo, outgoPerUnknown)}, so `,
      el("strong", {}, `u, the ${equation.unknownName} = ${division} = ${exact(equation.unknown)}`),
    ),
  );
}
