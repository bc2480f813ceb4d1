import { Refusal } from "./api.js";
import { button, div, el, failure, fill, select } from "./dom.js";
import { benefitFields, lifeFields, policyGroups } from "./fields.js";
import { asPercent } from "./numbers.js";
import { numbered } from "./policy.js";
import { entryAt } from "./request.js";

/** @typedef {import("./policy.js").Policy} Policy */

/** Shows the fields of a policy that apply, and each error beside its field. */
export class PolicyForm {
  element = el("form", {
    className: "stack",
    ariaLabel: "Policy",
    onsubmit: (/** @type {Event} */ event) => event.preventDefault(),
  });

  /**
   * Fields that something else supplies, such as a grid's axes.
   * @type {string[]}
   */
  supplied = [];

  /** @type {Map<string, {row: HTMLElement, control: HTMLElement, error: HTMLElement}>} */
  #rows = new Map();

  /**
   * @param {Policy} policy
   * @param {() => void} changed
   */
  constructor(policy, changed) {
    this.policy = policy;
    this.changed = changed;
    this.#build();
  }

  /** @returns {Entry[]} The entries that this form shows. */
  get entries() {
    return this.policy.entries.filter(({ name }) => this.#rows.has(name) && !this.supplied.includes(name));
  }

  /** Hides what does not apply, and clears the errors. */
  refresh() {
    const shown = new Set(this.entries.map((entry) => entry.name));
    for (const [name, { row, control, error }] of this.#rows) {
      row.hidden = !shown.has(name);
      control.ariaInvalid = null;
      fill(error);
    }
  }

  /**
   * Puts each reason beside its field, and gives a summary of them all.
   * @type {(problem: unknown) => HTMLElement[]}
   */
  report(problem) {
    if (!(problem instanceof Refusal)) return [failure(problem)];
    return problem.violations.map(({ field, description }) => {
      const entry = entryAt(this.entries, field);
      const shown = this.#rows.get(entry?.name ?? "");
      if (shown) {
        shown.control.ariaInvalid = "true";
        shown.error.append(`${description} `);
        shown.row.closest("details")?.setAttribute("open", "");
      }
      return failure(`${this.labelOf(field)}: ${description}`);
    });
  }

  /** @type {(warning: Warning) => string} */
  describe({ field, message }) {
    return field ? `${this.labelOf(field)}: ${message}` : message;
  }

  /**
   * What the form calls a path in the request.
   * @type {(path: string) => string}
   */
  labelOf(path) {
    const [, group, index] = /(lives|benefits)\[(\d+)\]/.exec(path) ?? [];
    const whose = Number(index) > 0 ? ` (${group === "lives" ? "life" : "benefit"} ${Number(index) + 1})` : "";
    return (entryAt(this.policy.entries, path)?.field.label ?? path) + whose;
  }

  #build() {
    this.#rows.clear();
    const texts = new Map([
      ...this.policy.values,
      ...this.policy.entries.map(({ name, text }) => /** @type {const} */ ([name, text])),
    ]);
    fill(
      this.element,
      ...this.#repeated("lives", "Life", lifeFields, texts),
      ...this.#repeated("benefits", "Benefit", benefitFields, texts),
      ...policyGroups.map(({ title, fields, folded }) =>
        folded ? this.#folded(title, "group", fields, 0, texts) : this.#group(title, fields, 0, texts),
      ),
    );
    this.refresh();
  }

  /** @type {(group: "lives" | "benefits", noun: string, fields: Field[], texts: Values) => HTMLElement[]} */
  #repeated(group, noun, fields, texts) {
    const { policy } = this;

    /** @type {(label: string, change: () => void) => HTMLElement} */
    const action = (label, change) =>
      button(
        label,
        () => {
          change();
          this.#build();
          this.#rows.get(numbered(fields[0]?.name ?? "", policy[group] - 1))?.control.focus();
          this.changed();
        },
        "quiet",
      );
    return Array.from({ length: policy[group] }, (_, index) => {
      const title = policy[group] > 1 ? `${noun} ${index + 1}` : noun;
      const actions = div(
        "row",
        index === policy[group] - 1 &&
          policy.canAdd(group) &&
          action(`Add a ${noun.toLowerCase()}`, () => policy.add(group)),
        policy[group] > 1 && action(`Remove ${title.toLowerCase()}`, () => policy.remove(group, index)),
      );
      return this.#group(title, fields, index, texts, actions);
    });
  }

  /** @type {(title: string, fields: Field[], index: number, texts: Values, actions?: HTMLElement) => HTMLElement} */
  #group(title, fields, index, texts, actions) {
    const usual = fields.filter((field) => !field.rare).map((field) => this.#row(field, index, texts));
    const more = this.#folded(
      "More",
      "more",
      fields.filter((field) => field.rare),
      index,
      texts,
    );
    return el("fieldset", { className: "group" }, el("legend", {}, title), div("fields", ...usual, more, actions));
  }

  /** @type {(title: string, className: string, fields: Field[], index: number, texts: Values) => HTMLElement} */
  #folded(title, className, fields, index, texts) {
    const open = fields.some((field) => field.path && texts.get(numbered(field.name, index)));
    const rows = fields.map((field) => this.#row(field, index, texts));
    return el("details", { className, open }, el("summary", {}, title), div("fields", ...rows));
  }

  /** @type {(field: Field, index: number, texts: Values) => HTMLElement} */
  #row(field, index, texts) {
    const name = numbered(field.name, index);
    const control = Object.assign(this.#control(field, index, texts.get(name) ?? ""), { id: name });
    const error = el("p", { className: "error", id: `${name}-error` });
    control.setAttribute("aria-describedby", error.id);

    // An implied choice is fixed here, or it would change as the fields that imply it are emptied.
    if (field.implied) this.policy.values.set(name, control.value);
    control.addEventListener("input", () => {
      this.policy.values.set(name, textOf(field, control));
      this.refresh();
      this.changed();
    });
    const holder = div(field.kind === "rate" ? "control percent" : "control", control);
    const row = div("field", el("label", { htmlFor: name }, field.label), holder, error);
    this.#rows.set(name, { row, control, error });
    return row;
  }

  /** @type {(field: Field, index: number, text: string) => HTMLInputElement | HTMLSelectElement} */
  #control({ kind, options, placeholder = "", list }, index, text) {
    if (options) return select(options, text || (options[0]?.[0] ?? ""));
    if (kind === "table" || kind === "scale") {
      const tables = this.policy.tables.filter(
        (table) => (table.kind === "TABLE_KIND_IMPROVEMENT_SCALE") === (kind === "scale"),
      );
      const none = index > 0 && kind === "table" ? "As life 1" : "None";
      return select([["", none], ...tables.map(({ name }) => /** @type {[string, string]} */ ([name, name]))], text);
    }
    if (kind === "switch") return el("input", { type: "checkbox", checked: text !== "" });
    if (kind === "date") return el("input", { type: "date", value: text });
    const items = text.split("|").map((item) => (kind === "rate" ? asPercent(item) : item));
    const input = el("input", { value: items.join(" | "), placeholder, autocomplete: "off", spellcheck: false });
    if (["whole", "number", "rate", "text"].includes(kind)) input.inputMode = list ? "text" : "decimal";
    return input;
  }
}

/**
 * A control's content as the command would take it. Rates are typed as percentages.
 * @type {(field: Field, control: HTMLInputElement | HTMLSelectElement) => string}
 */
function textOf({ kind, list }, control) {
  if (kind === "switch") return "checked" in control && control.checked ? "true" : "";
  const items = (list ? control.value.split(/\||, /) : [control.value]).map((item) => item.trim());
  return items.map((item) => (kind === "rate" && item && !item.endsWith("%") ? `${item}%` : item)).join("|");
}

/**
 * A warning of whatever an address gives that the form does not price.
 * @type {(policy: Policy, others?: string[]) => HTMLElement | false}
 */
export function leftOut(policy, others = []) {
  const modes = policy.slots.filter(({ field }) => !field.path).map(({ field, index }) => numbered(field.name, index));
  const used = [...policy.entries.map((entry) => entry.name), ...modes, ...others];
  const names = [...policy.values].filter(([name, text]) => text && !used.includes(name)).map(([name]) => name);
  const message = `Not priced, as this form has no such field or it does not apply: ${names.join(", ")}.`;
  return names.length > 0 && el("p", { className: "warning" }, message);
}
