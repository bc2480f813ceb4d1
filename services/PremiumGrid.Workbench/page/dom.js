/** @typedef {Node | string | false | null | undefined} Child */

/**
 * Makes an element. Strings become text nodes, so no name or description is ever read as markup.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<Omit<HTMLElementTagNameMap[K], "style">>} properties
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function el(tag, properties = {}, ...children) {
  return fill(Object.assign(document.createElement(tag), properties), ...children);
}

/**
 * @template {HTMLElement} E
 * @param {E} parent
 * @param {...Child} children
 * @returns {E}
 */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== null && child !== undefined));
  return parent;
}

/** @type {(className: string, ...children: Child[]) => HTMLDivElement} */
export const div = (className, ...children) => el("div", { className }, ...children);

/** @type {(title: string, ...children: Child[]) => HTMLElement} */
export const card = (title, ...children) =>
  el("section", { className: "card", ariaLabel: title }, el("h3", {}, title), ...children);

/** @type {(label: string, onclick: () => void, className?: string) => HTMLButtonElement} */
export const button = (label, onclick, className = "") => el("button", { type: "button", className, onclick }, label);

/** @type {(text: string, control: HTMLElement) => HTMLLabelElement} */
export const labelled = (text, control) => el("label", {}, text, Object.assign(control, { ariaLabel: text }));

/**
 * A list to choose from. A value that is not among the choices is added, so that it is never silently replaced.
 * @type {(choices: [string, string][], value: string) => HTMLSelectElement}
 */
export function select(choices, value) {
  const all = choices.some(([word]) => word === value) ? choices : [...choices, [value, value]];
  return el(
    "select",
    {},
    ...all.map(([word, label]) => el("option", { value: word, selected: word === value }, label)),
  );
}

/** @type {(pairs: ([string, string] | false)[], className?: string) => HTMLElement} */
export const facts = (pairs, className = "") =>
  el("dl", { className }, ...pairs.map((pair) => pair && div("", el("dt", {}, pair[0]), el("dd", {}, pair[1]))));

/** @type {(label: string, content: HTMLElement, className?: string) => HTMLElement} */
export const scroller = (label, content, className = "") =>
  el("div", { className: `scroll ${className}`, tabIndex: 0, role: "region", ariaLabel: label }, content);

/**
 * A table of figures, of which the first few columns may be text.
 * @type {(label: string, header: string[], rows: Child[][], textColumns?: number) => HTMLElement}
 */
export function figures(label, header, rows, textColumns = 0) {
  /** @type {(tag: "th" | "td", cells: Child[]) => HTMLElement} */
  const line = (tag, cells) =>
    el("tr", {}, ...cells.map((cell, i) => el(tag, { className: i < textColumns ? "text" : "" }, cell)));
  const body = el("tbody", {}, ...rows.map((row) => line("td", row)));
  return scroller(label, el("table", {}, el("thead", {}, line("th", header)), body));
}

/** @type {(error: unknown) => HTMLElement} */
export const failure = (error) =>
  el("p", { className: "error", role: "alert" }, error instanceof Error ? error.message : String(error));

/** @type {(name: string, content: Blob) => void} */
function save(name, content) {
  const link = el("a", { href: URL.createObjectURL(content), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/**
 * A button that saves a file, or says beside itself why it cannot.
 * @type {(label: string, name: string, make: () => Promise<Blob>) => HTMLElement}
 */
export function download(label, name, make) {
  const start = button(label, async () => {
    fill(holder, start).ariaBusy = "true";
    start.focus();
    try {
      save(name, await make());
    } catch (error) {
      holder.append(failure(error));
    }
    holder.ariaBusy = "false";
  });
  const holder = div("row", start);
  return holder;
}

/** @type {(...buttons: HTMLElement[]) => HTMLElement} */
export const downloads = (...buttons) => div("row aside", el("span", { className: "muted" }, "Download"), ...buttons);

/**
 * Wraps work so that only its latest run counts: a new run aborts the one before, and a slow answer cannot
 * overwrite a newer one. The regions are marked busy meanwhile.
 * @param {HTMLElement[]} regions
 * @param {(signal: AbortSignal) => Promise<void>} work
 * @param {(error: unknown) => void} failed
 * @returns {() => void}
 */
export function latest(regions, work, failed) {
  const pauseMs = 120;
  let current = new AbortController();
  return async () => {
    current.abort();
    const { signal } = (current = new AbortController());
    regions.forEach((region) => (region.ariaBusy = "true"));
    await new Promise((resume) => setTimeout(resume, pauseMs));
    try {
      if (!signal.aborted && regions[0]?.isConnected) await work(signal);
    } catch (error) {
      if (!signal.aborted) failed(error);
    }
    if (!signal.aborted) regions.forEach((region) => (region.ariaBusy = "false"));
  };
}
