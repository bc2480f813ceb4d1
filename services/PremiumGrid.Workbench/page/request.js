import { Refusal } from "./api.js";
import { parse } from "./numbers.js";

/** @typedef {Record<string, any>} Message */

/** @type {(field: Field, text: string) => unknown} */
function read({ kind, prefix }, text) {
  const parts = text.split(":").map((part) => part.trim());
  const [first = "", second = "", third = ""] = parts;
  switch (kind) {
    case "whole":
    case "number":
    case "rate":
      return parse(text, kind);
    case "lives":
      return parse(text, "whole") - 1;
    case "switch":
      return true;
    case "choice":
      return `${prefix}_${text.toUpperCase().replaceAll("-", "_")}`;
    case "blend":
      if (parts.length !== 2) throw new Error(`'${text}' is not a table and a weight; give one such as sult:60%`);
      return { table: first, weight: parse(second, "rate") };
    case "stages":
      if (parts.length !== 3) throw new Error(`'${text}' is not a stage; give years:fixed:multiple, such as 10:0:1`);
      return {
        ...(first && { years: parse(first, "whole") }),
        fixedAmount: parse(second, "number"),
        multiple: parse(third, "number"),
      };
    default:
      return text;
  }
}

/**
 * Makes the messages on the way to a path, and gives the last with the name of its field.
 * @type {(request: Message, path: string) => [Message, string]}
 */
function reach(request, path) {
  const steps = path.replace(/_(\w)/g, (_, letter) => letter.toUpperCase()).split(/[.[\]]+/);
  const last = steps.pop() ?? "";
  let message = request;
  for (const [i, step] of steps.entries()) {
    // A life whose fields all come from a grid's axes still holds its place before later ones.
    while (Array.isArray(message) && message.length < Number(step)) message.push({});
    message = /** @type {Message} */ (message)[step] ??= /^\d/.test(steps[i + 1] ?? "") ? [] : {};
  }
  return [message, last];
}

/**
 * The API's quote request for a form's entries.
 * @type {(entries: Entry[]) => Message}
 * @throws {Refusal} Some text cannot be read.
 */
export function toRequest(entries) {
  /** @type {Message} */
  const request = {};

  /** @type {Violation[]} */
  const violations = [];
  for (const { field, path, text } of entries.filter((entry) => entry.path)) {
    try {
      if (text) {
        const [message, name] = reach(request, path);
        message[name] = field.list ? text.split("|").map((item) => read(field, item.trim())) : read(field, text);
      } else if (field.name === "age" || /^policy\.premium\.(given_|custom)/.test(path)) {
        // An empty life or scale is still sent, so that it is refused and not left out of the price.
        reach(request, path);
      }
      if (!text && ["premium", "sum_step", "sum_growth", "amounts", "mortgage_rate"].includes(field.name)) {
        throw new Error("is required for the choice above it");
      }
    } catch (error) {
      violations.push({ field: path, description: /** @type {Error} */ (error).message });
    }
  }
  if (violations.length > 0) throw new Refusal(violations);
  return request;
}

/**
 * The entry that an error is about: the one with its path, or else the nearest inside or around it.
 * @type {(entries: Entry[], path: string) => Entry | undefined}
 */
export const entryAt = (entries, path) =>
  entries.find((entry) => entry.path === path) ??
  entries.findLast((entry) => entry.path.startsWith(`${path}.`) && !entry.field.rare) ??
  entries.find((entry) => entry.path && (entry.path.startsWith(`${path}.`) || path.startsWith(`${entry.path}[`)));
