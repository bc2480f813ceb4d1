import { readAddress } from "./address.js";
import { apiKey, listAll } from "./api.js";
import { div, failure, fill } from "./dom.js";
import { showGrid } from "./grid.js";
import { showQuote } from "./quote.js";
import { showTables } from "./tables.js";
import { Vocabulary } from "./vocabulary.js";

/** @type {Map<string, View>} */
const views = new Map([
  ["quote", showQuote],
  ["grid", showGrid],
  ["tables", showTables],
]);
const main = /** @type {HTMLElement} */ (document.querySelector("main"));
const access = /** @type {HTMLFormElement} */ (document.getElementById("access"));
const key = /** @type {HTMLInputElement} */ (document.getElementById("key"));
let turn = 0;

/** @type {() => Promise<void>} */
async function route() {
  const [mine, { view, values }] = [++turn, readAddress()];
  const name = views.has(view) ? view : "quote";
  const focused = document.activeElement?.id ?? "";
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.id === `to-${name}` ? "page" : null;
  }

  // The view that is being left must not go on writing its own address.
  fill(main);
  try {
    const [tables, vocabulary] = await Promise.all([listAll("tables"), Vocabulary.load()]);
    if (mine === turn) views.get(name)?.(main, values, tables, vocabulary);
    document.getElementById(focused)?.focus();
  } catch (error) {
    if (mine === turn) fill(main, div("card top", failure(error)));
  }
}

key.value = apiKey.get();
access.hidden = !key.value;
access.addEventListener("submit", (event) => {
  event.preventDefault();
  apiKey.set(key.value.trim());
  route();
});
addEventListener("keywanted", () => (access.hidden = false));
addEventListener("hashchange", route);
route();
