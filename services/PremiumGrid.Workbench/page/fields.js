/** The form's fields. Their names are the command's flags, and their paths are in the API's quote request. */

const LIFE = "policy.lives[#].";
const BENEFIT = "policy.benefits[#].";
const PREMIUM = "policy.premium.";
const BASIS = "policy.basis.";

/** Stands for the chosen scale's name in a path. */
export const SCALE = `${PREMIUM}*.`;

/** @type {(name: string, label: string, kind: Field["kind"], path: string, rest?: Partial<Field>) => Field} */
const field = (name, label, kind, path, rest = {}) => ({
  name,
  label,
  kind,
  path: path.endsWith(".") ? path + name : path,
  ...rest,
});

/**
 * @type {(name: string, label: string, path: string, prefix: string, options: Record<string, string>,
 *   rest?: Partial<Field>) => Field}
 */
const choice = (name, label, path, prefix, options, rest = {}) =>
  field(name, label, "choice", path, { prefix, options: Object.entries(options), ...rest });

/**
 * A choice among other fields. Each option names the fields that it needs, and the last whose fields are all given is
 * implied.
 * @type {(name: string, label: string, options: Record<string, string[]>, rest?: Partial<Field>) => Field}
 */
function mode(name, label, options, rest = {}) {
  const all = Object.entries(options);
  return {
    name,
    label,
    kind: "choice",
    options: all.map(([word, [title = word]]) => [word, title]),
    implied: (c) => all.findLast(([, [, ...needs]]) => needs.every(c.get))?.[0] ?? "",
    ...rest,
  };
}

/** @type {(name: string, ...words: string[]) => (context: Context) => boolean} */
const is =
  (name, ...words) =>
  (c) =>
    words.includes(c.get(name));

/** @type {(name: string) => (context: Context) => boolean} */
const has = (name) => (c) => c.get(name) !== "";

const isLifeAnnuity = is("plan", "annuity-due", "annuity-immediate");
const isAnnuity = is("plan", "annuity-due", "annuity-immediate", "reversionary-annuity");
const isContingent = is("plan", "survivorship", "survivorship-second", "reversionary-annuity");

/** @type {(context: Context) => boolean} */
const severalLives = (c) => c.lives > 1;

/** @type {(context: Context) => boolean} */
const needsSum = (c) =>
  !is("change", "listed")(c) &&
  (!is("solve", "sum")(c) || c.benefits > 1 || is("change", "step")(c) || has("maturity_sum")(c));

/** @type {Field[]} */
export const lifeFields = [
  field("table", "Table", "table", LIFE, { when: (c) => !c.get("blend") }),
  field("age", "Age", "whole", LIFE, { when: (c) => !c.get("birth_date") }),
  field("years_since_selection", "Years since selection", "whole", LIFE, { when: (c) => c.isSelect, placeholder: "0" }),
  field("ultimate", "Ultimate rates only", "switch", LIFE, { when: (c) => c.isSelect }),
  .../** @type {Field[]} */ ([
    field("birth_date", "Date of birth", "date", LIFE),
    field("blend", "Blend of tables", "blend", LIFE, { list: true, placeholder: "sult:60% | carlisle:40%" }),
    field("mortality_factor", "Mortality", "rate", LIFE, { placeholder: "100" }),
    field("age_shift", "Years added to the age", "whole", `${LIFE}age_shift_years`),
    field("flat_extra", "Flat extra mortality", "rate", `${LIFE}flat_extra_rate`),
    field("flat_extra_years", "Years of the flat extra", "whole", LIFE, {
      when: has("flat_extra"),
      placeholder: "life",
    }),
    field("improvement_scale", "Improvement scale", "scale", `${LIFE}improvement.scale`),
    field("base_year", "The table's year", "whole", `${LIFE}improvement.`, { when: has("improvement_scale") }),
  ]).map((each) => ({ ...each, rare: true })),
];

/** @type {Field[]} */
export const benefitFields = [
  choice("plan", "Plan", BENEFIT, "PLAN", {
    "whole-life": "Whole life",
    term: "Term",
    "pure-endowment": "Pure endowment",
    endowment: "Endowment",
    "annuity-due": "Annuity in advance",
    "annuity-immediate": "Annuity in arrears",
    survivorship: "Survivorship, dies first",
    "survivorship-second": "Survivorship, dies last",
    "reversionary-annuity": "Reversionary annuity",
  }),
  field("sum", "Sum, or yearly amount", "number", BENEFIT, { when: needsSum }),
  field("term", "Term, years", "whole", `${BENEFIT}term_years`, { when: (c) => !is("plan", "whole-life")(c) }),
  field("annuity_frequency", "Payments a year", "whole", BENEFIT, { when: isAnnuity, placeholder: "1" }),
  field("guarantee_years", "Years guaranteed", "whole", BENEFIT, { when: isLifeAnnuity }),
  field("survivor_share", "Share to a survivor", "rate", BENEFIT, { when: (c) => isLifeAnnuity(c) && severalLives(c) }),
  .../** @type {Field[]} */ ([
    field("defer", "Deferral, years", "whole", `${BENEFIT}defer_years`),
    mode(
      "change",
      "Amount",
      {
        level: ["Level"],
        step: ["Changes by a step", "sum_step"],
        growth: ["Changes by a share", "sum_growth"],
        listed: ["Listed by year", "amounts"],
        mortgage: ["Follows a mortgage", "mortgage_rate"],
      },
      { when: (c) => !is("plan", "pure-endowment")(c) },
    ),
    field("sum_step", "Yearly step", "number", BENEFIT, { when: is("change", "step") }),
    field("sum_growth", "Yearly growth", "rate", `${BENEFIT}sum_growth_rate`, { when: is("change", "growth") }),
    field("amounts", "Amounts", "number", `${BENEFIT}amounts.values`, {
      list: true,
      when: is("change", "listed"),
      placeholder: "300 | 200 | 100",
    }),
    field("mortgage_rate", "Mortgage rate", "rate", BENEFIT, { when: is("change", "mortgage") }),
    field("maturity_sum", "Sum at maturity", "number", BENEFIT, { when: is("plan", "endowment") }),
    field("return_premiums", "Return premiums on death", "switch", BENEFIT, {
      when: (c) => !isAnnuity(c) || (isLifeAnnuity(c) && has("defer")(c)),
    }),
    choice(
      "death_timing",
      "Claims paid",
      BENEFIT,
      "DEATH_TIMING",
      { "": "At the end of the year", immediate: "At once" },
      {
        when: (c) => has("return_premiums")(c) || !(isAnnuity(c) || is("plan", "pure-endowment")(c)),
      },
    ),
    field("benefit_lives", "On these lives", "lives", `${BENEFIT}life_indexes`, {
      list: true,
      when: severalLives,
      placeholder: "1 | 2",
    }),
    field("benefit_min_alive", "While at least … live", "whole", `${BENEFIT}min_alive`, {
      when: (c) => severalLives(c) && !isContingent(c),
    }),
    field("against_min_alive", "Others who must live", "whole", BENEFIT, {
      when: (c) => c.lives > 2 && isContingent(c),
      placeholder: "all",
    }),
  ]).map((each) => ({ ...each, rare: true })),
];

const stepped = ["given_step", "given_first_and_step", "given_first", "given_step_ratio"];

/** @type {Field[]} */
const premiumFields = [
  mode("solve", "Solve for", { premium: ["The premium"], sum: ["The sum it buys", "premium"] }),
  field("premium", "Yearly premium", "number", `${PREMIUM}given_premium`, { when: is("solve", "sum") }),
  field("pay_years", "Years of premiums", "whole", PREMIUM, { placeholder: "as the cover" }),
  field("frequency", "Instalments a year", "whole", PREMIUM, { placeholder: "1" }),
  mode("scale", "Scale", {
    level: ["Level"],
    given_step: ["Step given", "step"],
    given_first: ["First premium given", "first_premium"],
    given_first_and_step: ["First and step given", "first_premium", "step"],
    given_all_but_last: ["All but the last given", "given_premiums"],
    given_step_ratio: ["Step as a share", "step_ratio"],
    custom: ["Any stages", "stages"],
  }),
  field("stage_years", "Years between changes", "whole", SCALE, {
    when: is("scale", ...stepped, "given_all_but_last"),
  }),
  field("steps", "Number of changes", "whole", SCALE, { when: is("scale", ...stepped) }),
  field("first_premium", "First premium", "number", SCALE, {
    when: is("scale", "given_first", "given_first_and_step"),
  }),
  field("step", "Each change", "number", `${SCALE}step_amount`, {
    when: is("scale", "given_step", "given_first_and_step"),
  }),
  field("step_ratio", "Each change, of the first", "rate", SCALE, { when: is("scale", "given_step_ratio") }),
  field("given_premiums", "Premiums", "number", `${SCALE}premiums`, {
    list: true,
    when: is("scale", "given_all_but_last"),
    placeholder: "100 | 120",
  }),
  field("stages", "Years:fixed:multiple", "stages", SCALE, {
    list: true,
    when: is("scale", "custom"),
    placeholder: "10:0:1 | :0:0.5",
  }),
  field("stop_at_first_death", "Stop at the first death", "switch", PREMIUM, { when: severalLives, rare: true }),
  field("policy_fee", "Policy fee", "number", PREMIUM, { rare: true }),
  field("modal_loading", "Modal loading", "rate", PREMIUM, { rare: true }),
  field("rounding", "Bill in multiples of", "text", `${PREMIUM}rounding.increment`, {
    rare: true,
    placeholder: "0.01",
  }),
  choice(
    "rounding_mode",
    "Rounding",
    `${PREMIUM}rounding.mode`,
    "ROUNDING_MODE",
    { "": "Halves up", "half-even": "Halves to even", up: "Up", down: "Down" },
    { rare: true },
  ),
];

/** @type {Field[]} */
const basisFields = [
  field("interest", "Interest", "rate", `${BASIS}interest_rate`, { when: is("curve", "flat") }),
  field("min_alive", "Holds while at least … live", "whole", "policy.", { when: severalLives, placeholder: "all" }),
  .../** @type {Field[]} */ ([
    mode("curve", "Interest is", {
      flat: ["One rate"],
      spot: ["Spot rates", "spot_rates"],
      forward: ["Forward rates", "forward_rates"],
    }),
    field("spot_rates", "Spot rates", "rate", `${BASIS}spot_rates.rates`, {
      list: true,
      when: is("curve", "spot"),
      placeholder: "3 | 3.5 | 4",
    }),
    field("forward_rates", "Forward rates", "rate", `${BASIS}forward_rates.rates`, {
      list: true,
      when: is("curve", "forward"),
      placeholder: "3 | 3.5 | 4",
    }),
    choice("method", "Within a year", BASIS, "METHOD", {
      "": "Uniform deaths",
      woolhouse2: "Woolhouse, 2 terms",
      woolhouse3: "Woolhouse, 3 terms",
      "constant-force": "Constant force",
    }),
    field("issue_date", "Date of issue", "date", "policy."),
    field("issue_year", "Year of issue", "whole", "policy.", { when: (c) => !c.get("issue_date") }),
    choice(
      "age_rule",
      "Age from a date of birth",
      "policy.",
      "AGE_RULE",
      { "": "Last birthday", "nearest-birthday": "Nearest birthday", "next-birthday": "Next birthday" },
      { when: has("issue_date") },
    ),
  ]).map((each) => ({ ...each, rare: true })),
];

const expenseFields = Object.entries({
  initial_expense: "Initial expense",
  initial_expense_per_sum: "Initial, of the sum",
  renewal_expense: "Renewal expense",
  renewal_expense_per_sum: "Renewal, of the sum",
  maintenance_expense: "Maintenance expense",
  maintenance_expense_per_sum: "Maintenance, of the sum",
  claim_expense: "Claim expense",
  inflation_rate: "Inflation",
  initial_commission: "Initial commission",
  renewal_commission: "Renewal commission",
  premium_tax: "Premium tax",
}).map(([name, label]) => field(name, label, name.endsWith("_expense") ? "number" : "rate", `${BASIS}expenses.`));

const profitTested = { when: has("risk_discount_rate") };

/** @type {Field[]} */
const valuationFields = [
  field("duration", "Reserve at duration", "number", "valuation.duration_years"),
  choice("reserve_method", "Reserve method", "valuation.method", "VALUATION_METHOD", {
    "": "Gross",
    net: "Net",
    zillmer: "Zillmer",
    "full-preliminary-term": "Full preliminary term",
  }),
  field("zillmer_rate", "Zillmer allowance", "rate", "valuation.", { when: is("reserve_method", "zillmer") }),
  field("valuation_interest", "Valuation interest", "rate", "valuation.basis.interest_rate", {
    placeholder: "as priced",
  }),
  field("surrender_charges", "Surrender charges", "rate", "valuation.", { list: true, placeholder: "50 | 25 | 0" }),
  field("risk_discount_rate", "Profit test, discounted at", "rate", "profit_test."),
  field("experience_interest", "Interest earned", "rate", "profit_test.experience.interest_rate", profitTested),
  field(
    "experience_mortality_factor",
    "Mortality experienced",
    "rate",
    "profit_test.experience.mortality_factor",
    profitTested,
  ),
  field("lapse_rates", "Lapses by year", "rate", "profit_test.", { ...profitTested, list: true }),
  field("target_margin", "Target margin", "rate", "profit_test.", profitTested),
];

/** @type {{title: string, fields: Field[], folded?: boolean}[]} */
export const policyGroups = [
  { title: "Premiums", fields: premiumFields },
  { title: "Basis", fields: basisFields },
  { title: "Expenses", fields: expenseFields, folded: true },
  { title: "Reserves and profit", fields: valuationFields, folded: true },
];
