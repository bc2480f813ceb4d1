import { Refusal } from "./api.js";
import { parse } from "./numbers.js";
import { numbered } from "./vocabulary.js";

/** @typedef {Record<string, any>} Message */

/** @type {(text: string) => boolean} */
function readSwitch(text) {
  if (!/^(true|yes|1|false|no|0)$/i.test(text)) throw new Error(`'${text}' is not allowed; give true or false`);
  return /^(true|yes|1)$/i.test(text);
}

/** @type {(field: Field, text: string) => unknown} */
function read({ kind, choices }, text) {
  const parts = text.split(":").map((part) => part.trim());
  const [first = "", second = "", third = ""] = parts;
  switch (kind) {
    case "whole-number":
      return parse(text, "whole");
    case "money":
    case "number":
    case "rate":
      return parse(text, kind);
    case "life":
      return parse(text, "whole") - 1;
    case "switch":
      return readSwitch(text);
    case "message-switch":
      return readSwitch(text) ? {} : undefined;
    case "choice": {
      const choice = choices.find(({ word }) => word === text.toLowerCase().replace(/[_ ]/g, "-"));
      if (!choice) throw new Error(`'${text}' is not known; choose one from the list`);
      return choice.enumValue;
    }
    case "table-share":
      if (parts.length !== 2) throw new Error(`'${text}' is not a table and a weight; give one such as sult:60%`);
      return { table: first, weight: parse(second, "rate") };
    case "stage":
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
    message = message[step] ??= /^\d/.test(steps[i + 1] ?? "") ? [] : {};
  }
  return [message, last];
}

/**
 * The names of the fields that the selectors' choices require.
 * @type {(entries: Entry[]) => string[]}
 */
const required = (entries) =>
  entries.flatMap(({ field, index, text }) =>
    (field.choices.find(({ word }) => word === text)?.requiredFields ?? []).map((name) => numbered(name, index)),
  );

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
  const needed = required(entries);
  for (const { group, field, index, name, path, text } of entries.filter((entry) => entry.path)) {
    // An empty life or benefit is still sent, so that it is refused and not left out of the price.
    if (group.maxCount > 1) reach(request, `${group.path}[${index}].any`);
    try {
      if (text) {
        const [message, key] = reach(request, path);
        message[key] ??= field.list ? text.split("|").map((item) => read(field, item.trim())) : read(field, text);
      } else if (needed.includes(name)) {
        throw new Error("is required for the choice above it");
      }
    } catch (error) {
      violations.push({ field: path, description: /** @type {Error} */ (error).message });
    }
  }
  if (violations.length > 0) throw new Refusal(violations);
  return request;
}
