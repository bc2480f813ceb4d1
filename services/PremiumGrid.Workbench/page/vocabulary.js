/** The options of a quote, as the API describes them. The page declares none of its own. */
import { call } from "./api.js";
import { word } from "./numbers.js";

/** @type {(name: string, index: number) => string} */
export const numbered = (name, index) => (index > 0 ? `${name}${index + 1}` : name);

/** @type {(path: string, parent: string) => boolean} */
const isWithin = (path, parent) => path.startsWith(`${parent}.`) || path.startsWith(`${parent}[`);

/**
 * Whether a condition holds. No condition, or a test newer than this page, does.
 * @type {(condition: Condition | undefined, context: Context) => boolean}
 */
export function holds(condition, context) {
  const { givenField, choice, count, selectTable, allOf, anyOf, noneOf } = condition ?? {};

  /** @type {(inner: Condition) => boolean} */
  const test = (inner) => holds(inner, context);
  if (givenField) return context.get(givenField) !== "";
  if (choice) return choice.words.includes(context.get(choice.field));
  if (count) return context.count(count.group) >= count.minCount;
  if (selectTable) return context.isSelect;
  if (allOf) return allOf.conditions.every(test);
  if (anyOf) return anyOf.conditions.some(test);
  return !noneOf?.conditions.some(test);
}

export class Vocabulary {
  /** @type {Vocabulary | undefined} */
  static #loaded;

  /** @type {() => Promise<Vocabulary>} */
  static async load() {
    return (Vocabulary.#loaded ??= new Vocabulary(await call("vocabulary")));
  }

  /** @param {{groups: Group[]}} served */
  constructor(served) {
    this.groups = served.groups.map((group) => ({
      ...group,
      fields: group.fields.map((field) => ({
        ...field,
        kind: /** @type {Field["kind"]} */ (word(field.kind, "FIELD_KIND")),
        prominence: /** @type {Field["prominence"]} */ (word(field.prominence, "FIELD_PROMINENCE")),
      })),
    }));
    const places = this.groups.flatMap((group) => group.fields.map((field) => ({ group, field })));
    this.byName = new Map(places.map((place) => [place.field.name, place]));
    this.byPath = new Map(places.flatMap((place) => place.field.targets.map(({ path }) => [path, place])));
    this.choices = places.flatMap(({ field }) => field.choices);
  }

  /**
   * The field to name for an error at a path: the one that sets it, or something around it or inside it.
   * @type {(path: string) => Slot | undefined}
   */
  about(path) {
    const [member = "", list = "", index = "0"] = /^(policy\.\w+)\[(\d+)\]/.exec(path) ?? [];
    const general = member ? `${list}[#]${path.slice(member.length)}` : path;
    const isGroup = this.groups.some((group) => group.path === path || isWithin(group.path, path));
    const all = isGroup ? [] : [...this.byPath];
    const inside = all.filter(([target]) => isWithin(target, general)).map(([, place]) => place);
    const place =
      this.byPath.get(general) ??
      all.find(([target]) => isWithin(general, target))?.[1] ??
      // A scale of premiums goes by the field that sets it apart from the other scales.
      inside.findLast(({ field }) => this.choices.some((choice) => choice.requiredFields.includes(field.name))) ??
      inside[0];
    return place && { ...place, index: Number(index) };
  }

  /**
   * What the form calls a path in the request.
   * @type {(path: string) => string}
   */
  labelOf(path) {
    const slot = this.about(path);
    if (!slot) return this.groups.find((group) => group.path === path)?.title ?? path;
    const { group, field, index } = slot;
    return index > 0 ? `${field.label} (${group.title.toLowerCase()} ${index + 1})` : field.label;
  }
}
