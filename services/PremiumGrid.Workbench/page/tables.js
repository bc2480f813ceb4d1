import { addressOf } from "./address.js";
import { div, el, failure, fill, labelled, latest } from "./dom.js";
import { importer } from "./importer.js";
import { word } from "./numbers.js";
import { tableCards } from "./table.js";

/** @type {(opened: (file: File) => void) => HTMLElement} */
function dropZone(opened) {
  const chooser = el("input", { type: "file" });
  const zone = div(
    "drop",
    labelled("Drop a table file here, or choose one", chooser),
    el("p", { className: "muted" }, "XTbML, CSV, text, xlsx, xls or ods"),
  );

  /** @type {(files: FileList | null | undefined) => void} */
  const open = (files) => void (files?.[0] && opened(files[0]));
  chooser.addEventListener("change", () => open(chooser.files));
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    zone.addEventListener(type, (event) => {
      event.preventDefault();
      zone.classList.toggle("over", type === "dragover");
      if (type === "drop") open(event.dataTransfer?.files);
    });
  }
  return zone;
}

/** @type {View} */
export function showTables(main, values, tables) {
  const name = values.get("name") || (tables[0]?.name ?? "");
  const [shown, browsing] = [div("stack whole"), div("stack")];
  const [filter, list] = [
    el("input", { type: "search", placeholder: "Name or description" }),
    el("ul", { className: "names" }),
  ];
  const items = tables.map((table) => {
    const ariaCurrent = table.name === name.split("@")[0] ? "true" : null;
    const href = addressOf("tables", [["name", table.name]]);
    const kind = el(
      "span",
      { className: "muted" },
      `${word(table.kind, "TABLE_KIND")}, ${table.firstAge}–${table.lastAge}${table.review?.doubts.length ? ", in doubt" : ""}`,
    );
    const item = el("li", {}, el("a", { href, ariaCurrent, id: `table-${table.name}` }, table.name, kind));
    return { item, text: `${table.name} ${table.description}`.toLowerCase() };
  });
  const narrow = () =>
    fill(list, ...items.filter(({ text }) => text.includes(filter.value.toLowerCase())).map(({ item }) => item));
  filter.ariaLabel = "Find a table";
  filter.addEventListener("input", narrow);
  narrow();
  fill(
    main,
    div(
      "card side",
      dropZone((file) => fill(shown, importer(file, tables))),
      filter,
      list,
    ),
    fill(shown, browsing),
  );
  latest(
    [browsing],
    async (signal) => void fill(browsing, ...(await tableCards(name, values.get("compare") ?? "", tables, signal))),
    (error) => fill(browsing, div("card", failure(error))),
  )();
}
