// A bar for each record, with a choice of the field that labels it and the one that sizes it.
import type { Table } from "../../messages.js";
import { element } from "../dom.js";
import { holdsNumbers } from "./table.js";

export function chartView(table: Table): HTMLElement {
  const all = table.columns.map((_, column) => column);
  const label = all.find((column) => !holdsNumbers(table, column)) ?? 0;
  const numeric = all.filter((column) => holdsNumbers(table, column));
  const candidates = numeric.filter((column) => column !== label);
  // A number before the label is usually an id.
  const value = candidates.find((column) => column > label) ?? candidates.at(0);
  if (value === undefined) {
    return element("p", "", "A chart needs labels and numbers, as count -g gives them.");
  }

  const values = columnChoice(table, "Numbers", numeric, value);
  const labels = columnChoice(table, "Labels", all, label);
  const chart = element("div", "chart");
  const draw = (): void => {
    chart.replaceChildren(...bars(table, Number(labels.value), Number(values.value)));
  };
  const axes = element("div", "axes", values, "by", labels);
  axes.addEventListener("change", draw);
  draw();
  return element("div", "", axes, chart);
}

function columnChoice(
  table: Table,
  title: string,
  columns: readonly number[],
  chosen: number,
): HTMLSelectElement {
  const options = columns.map((column) => new Option(table.columns[column], String(column)));
  const select = element("select", "", ...options);
  select.ariaLabel = title;
  select.value = String(chosen);
  return select;
}

/** Bars start at zero, so those of negative numbers go to the left. */
function bars({ rows }: Table, label: number, value: number): HTMLElement[] {
  const numbers = rows.map((row) => row[value]?.number ?? 0);
  const lowest = Math.min(0, ...numbers);
  const range = Math.max(0, ...numbers) - lowest || 1;
  return rows.flatMap((row, index) => {
    const mark = element("div", "mark");
    mark.style.marginLeft = `${(100 * (Math.min(numbers[index], 0) - lowest)) / range}%`;
    mark.style.width = `${(100 * Math.abs(numbers[index])) / range}%`;
    return [
      element("span", "", row[label]?.text ?? ""),
      element("div", "", mark),
      element("span", "number", row[value]?.text ?? ""),
    ];
  });
}
