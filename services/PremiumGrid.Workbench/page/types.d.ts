/** The parts of the API's JSON that the page reads. The files in protos/ define them. */

/** A form's text, by the name of the command's flag with _ for -. */
type Values = Map<string, string>;

interface Violation {
  field: string;
  description: string;
}

interface Stage {
  firstYear: number;
  lastYear?: number;
  annualPremium: number;
  instalment: number;
  billedInstalment: string;
}

interface Provenance {
  tables: string[];
  method: string;
}

interface Term {
  label: string;
  symbol: string;
  formula: string;
  inputs: { name: string; value: number }[];
  factor: number;
  fixedAmount: number;
  multiple: number;
  value: number;
}

interface Explanation {
  outgo: Term[];
  income: Term[];
  equation: {
    unknownName: string;
    knownOutgo: number;
    knownIncome: number;
    outgoPerUnknown: number;
    incomePerUnknown: number;
    unknown: number;
  };
}

interface CashFlow {
  year: number;
  inForce: number;
  premiums: number;
  deathBenefits: number;
  survivalBenefits: number;
  expenses: number;
  commission: number;
  net: number;
}

interface Warning {
  field: string;
  message: string;
}

interface Quote {
  singlePremium: number;
  annualPremium: number;
  instalment: number;
  billedInstalment: string;
  sum: number;
  reserve?: number;
  stages: Stage[];
  split: Record<string, number>;
  provenance: Provenance;
  ages: number[];
  warnings: Warning[];
  policyValues: { durationYears: number; reserve: number; surrenderValue: number; paidUpSum?: number }[];
  cashFlows: CashFlow[];
  explanation: Explanation;
  profitTest?: {
    netPresentValue: number;
    internalRateOfReturn?: number;
    margin: number;
    targetAnnualPremium?: number;
    targetStagePremiums: number[];
  };
}

interface PricedRows {
  singlePremiums: number[];
  annualPremiums: number[];
  instalments: number[];
  provenances: Provenance[];
  provenanceIndexes: number[];
  errors: { row: number; errors: Violation[] }[];
  warnings: { row: number; warning: Warning }[];
  quotes: { row: number; quote: Quote }[];
}

interface Table {
  name: string;
  version: string;
  kind: string;
  description: string;
  firstAge: number;
  lastAge: number;
  end: string;
  current: boolean;
  createTime?: string;
  source?: { fileName: string };
  ageBasis?: string;
  review?: { doubts: { suspicion: string; remedy: string }[] };
  rates?: {
    qx: number[];
    selectRows: { age: number; firstDuration: number; qx: number[] }[];
    scaleRows: { rates: number[] }[];
    years: { year: number; firstAge: number; qx: number[] }[];
    yearKey: string;
  };
}

interface FoundTable {
  name: string;
  table?: Table;
  notes: string[];
  error: string;
  stored: boolean;
}

/** What a field's `when` may ask: the text of another field of the same life or benefit, or of the policy. */
interface Context {
  get(name: string): string;
  lives: number;
  benefits: number;
  isSelect: boolean;
}

interface Field {
  /** The command's flag. A later life's or benefit's has its number after it. */
  name: string;
  label: string;
  kind:
    | "whole"
    | "number"
    | "rate"
    | "text"
    | "date"
    | "switch"
    | "choice"
    | "table"
    | "scale"
    | "lives"
    | "stages"
    | "blend";
  /** Where it goes in the request, with # for a life's or benefit's index. A field without one only reveals others. */
  path?: string;
  /** Several values, separated by |. */
  list?: boolean;
  /** Each choice's word and label. The first is the default. */
  options?: [string, string][];
  /** What the API puts before a choice's word, such as PLAN. */
  prefix?: string;
  /** For a field with no path: the choice that the other fields' values imply. */
  implied?: (context: Context) => string;
  when?: (context: Context) => boolean;
  placeholder?: string;
  /** Shown only on request, or when it has a value. */
  rare?: boolean;
}

/** A field that applies, with its full name and path. */
interface Entry {
  field: Field;
  name: string;
  path: string;
  text: string;
}

/** A view fills the main element, and follows the address while it is shown. */
type View = (main: HTMLElement, values: Values, tables: Table[]) => void;
