/** Puts the API's errors and warnings in the form's labels, with rates as they are typed in its boxes. */
import { tidy } from "./numbers.js";

/** @typedef {import("./vocabulary.js").Vocabulary} Vocabulary */

/** @type {(value: number, kind: Field["kind"] | undefined) => string} */
function shown(value, kind) {
  if (kind === "rate") return `${tidy(100 * value)}%`;
  return kind === "life"
    ? `${value + 1}`
    : value.toLocaleString("en", { useGrouping: false, maximumFractionDigits: 20 });
}

/**
 * What is said of a field, without its label. The kind is that of the box, where the vocabulary has none for it.
 * @type {(vocabulary: Vocabulary, violation: Violation, kind?: Field["kind"]) => string}
 */
export function reason(vocabulary, { field, description, phrase }, kind = vocabulary.about(field)?.field.kind) {
  const parts = (phrase?.parts ?? []).map(({ text, field: other, value, suggestedRate, enumValue }) => {
    if (other !== undefined) return `“${vocabulary.labelOf(other)}”`;
    if (value !== undefined) return shown(Number(value), kind);
    if (suggestedRate !== undefined) return `${tidy(100 * suggestedRate)}`;
    if (enumValue === undefined) return text;
    return `“${vocabulary.choices.find((choice) => choice.enumValue === enumValue)?.label ?? enumValue}”`;
  });
  return parts.length === 0 || parts.includes(undefined) ? description : parts.join("");
}

/** @type {(vocabulary: Vocabulary, said: Violation | Warning) => string} */
export function describe(vocabulary, said) {
  const text = reason(vocabulary, "message" in said ? { ...said, description: said.message } : said);
  return said.field ? `${vocabulary.labelOf(said.field)}: ${text}` : text;
}
