import type { Table } from "../../messages.js";
import { element } from "../dom.js";

export function tableView(table: Table): HTMLElement {
  const { columns, rows } = table;
  const classes = columns.map((_, column) => (holdsNumbers(table, column) ? "number" : ""));
  const head = columns.map((name, column) => element("th", classes[column], name));
  const body = rows.map((row) => {
    const cells = classes.map((name, column) => element("td", name, row[column]?.text ?? ""));
    return element("tr", "", ...cells);
  });
  return element(
    "table",
    "",
    element("thead", "", element("tr", "", ...head)),
    element("tbody", "", ...body),
  );
}

/** Whether a column has numbers, and nothing else but empty cells. */
export function holdsNumbers({ rows }: Table, column: number): boolean {
  const filled = rows.flatMap((row) => row[column] ?? []).filter(({ text }) => text !== "");
  return filled.length > 0 && filled.every(({ number }) => number !== undefined);
}
