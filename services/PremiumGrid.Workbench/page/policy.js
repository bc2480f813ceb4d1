import { benefitFields, lifeFields, policyGroups, SCALE } from "./fields.js";

const MOST = { lives: 9, benefits: 32 };

/** @type {(name: string, index: number) => string} */
export const numbered = (name, index) => (index > 0 ? `${name}${index + 1}` : name);

/** What has been typed. A field that stops applying keeps its text, but is neither priced nor put in the address. */
export class Policy {
  /**
   * @param {Values} values
   * @param {Table[]} tables
   */
  constructor(values, tables) {
    this.values = values;
    this.tables = tables;
    this.lives = this.#count("lives");
    this.benefits = this.#count("benefits");
  }

  /** @returns {{field: Field, index: number}[]} Every field, whether or not it applies. */
  get slots() {
    /** @type {(fields: Field[], length: number) => {field: Field, index: number}[]} */
    const repeat = (fields, length) =>
      Array.from({ length }, (_, index) => fields.map((field) => ({ field, index }))).flat();
    const shared = policyGroups.flatMap((group) => group.fields);
    return [...repeat(lifeFields, this.lives), ...repeat(benefitFields, this.benefits), ...repeat(shared, 1)];
  }

  /** @returns {Entry[]} The fields that apply. */
  get entries() {
    const slots = this.slots;
    return slots.flatMap(({ field, index }) => {
      const context = this.#context(slots, index);
      const path = (field.path ?? "").replace("#", `${index}`).replace(SCALE, SCALE.replace("*", context.get("scale")));
      const entry = { field, name: numbered(field.name, index), path, text: context.get(field.name) };
      return (field.when?.(context) ?? true) ? [entry] : [];
    });
  }

  /** @returns {[string, string][]} The command's flags for this policy. */
  get flags() {
    return this.entries.filter(({ path, text }) => path && text).map(({ name, text }) => [name, text]);
  }

  /** @type {(group: "lives" | "benefits") => boolean} */
  canAdd = (group) => this[group] < MOST[group];

  /** @type {(group: "lives" | "benefits") => void} */
  add(group) {
    for (const name of group === "lives" ? ["table", "age"] : ["sum"]) {
      this.values.set(numbered(name, this[group]), this.values.get(name) ?? "");
    }
    this[group]++;
  }

  /** @type {(group: "lives" | "benefits", index: number) => void} */
  remove(group, index) {
    for (const { name } of group === "lives" ? lifeFields : benefitFields) {
      for (let i = index; i < this[group]; i++) {
        this.values.set(numbered(name, i), this.values.get(numbered(name, i + 1)) ?? "");
      }
    }
    this[group]--;
  }

  /** @type {(group: "lives" | "benefits") => number} */
  #count(group) {
    const fields = group === "lives" ? lifeFields : benefitFields;
    const used = Array.from({ length: MOST[group] }, (_, i) =>
      fields.some(({ name }) => this.values.get(numbered(name, i))),
    );
    return Math.max(1, used.lastIndexOf(true) + 1);
  }

  /** @type {(slots: {field: Field, index: number}[], index: number) => Context} */
  #context(slots, index) {
    /** @type {(name: string) => string} */
    const get = (name) => {
      const slot = slots.findLast((each) => each.field.name === name && (each.index === index || each.index === 0));
      const typed = this.values.get(numbered(name, slot?.index ?? 0)) ?? "";
      const text = slot?.field.kind === "switch" && /^(false|no|0)$/i.test(typed) ? "" : typed;
      return text || slot?.field.implied?.(context) || slot?.field.options?.[0]?.[0] || "";
    };
    const names = this.values.get(numbered("blend", index)) || get("table") || this.values.get("table") || "";
    const used = names.split("|").map((share) => share.trim().split(/[@:]/)[0]?.toLowerCase());
    const isSelect = this.tables.some((table) => used.includes(table.name) && table.kind === "TABLE_KIND_SELECT");

    /** @type {Context} */
    const context = { get, isSelect, lives: this.lives, benefits: this.benefits };
    return context;
  }
}
