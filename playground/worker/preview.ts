// Keeps the first records that pass through a stage, as a table of text.
import { chooseWriter } from "../../lib/formats/choice.js";
import { preparationsFor } from "../../lib/formats/core/writing/preparations.js";
import type { Row } from "../../lib/records/row.js";
import type { Batch, Host, Step } from "../../lib/stream/step.js";
import { textOf } from "../../lib/text/text.js";
import { infer } from "../../lib/values/inference.js";
import { isNumeric, toDouble } from "../../lib/values/numbers.js";
import type { Cell, Table } from "../messages.js";

// These bounds keep the page quick to draw, whatever the result is.
const MOST_ROWS = 200;
const MOST_COLUMNS = 60;
const LONGEST_CELL = 500;
const MOST_PRINTED = 20_000;

export class Preview {
  count = 0;
  printed = "";
  private readonly columns: string[] = [];
  private readonly rows: Cell[][] = [];
  private lacksColumns = false;

  get table(): Table {
    return { columns: this.columns, rows: this.rows, lacksColumns: this.lacksColumns };
  }

  print(text: string): void {
    this.printed += text.slice(0, MOST_PRINTED - this.printed.length);
  }

  /** A step that passes everything on. The table has the values as a CSV file would. */
  step(host: Host): Step {
    const preparations = preparationsFor(chooseWriter({ format: "csv" }), host);
    const write = (batch: Batch): Batch[] => {
      for (const item of batch.items) {
        if (typeof item === "string") this.print(item);
        else if (++this.count <= MOST_ROWS) {
          this.add(preparations.reduce((row, prepare) => prepare(row), item.clone()));
        }
      }
      return [batch];
    };
    return { write, end: () => [] };
  }

  private add(row: Row): void {
    const cells: Cell[] = [];
    for (const [name, value] of row.entries()) {
      if (!this.columns.includes(name)) {
        if (this.columns.length === MOST_COLUMNS) {
          this.lacksColumns = true;
          continue;
        }
        this.columns.push(name);
      }
      cells[this.columns.indexOf(name)] = cellOf(textOf(value));
    }
    this.rows.push(cells);
  }
}

function cellOf(text: string): Cell {
  if (text.length > LONGEST_CELL) return { text: `${text.slice(0, LONGEST_CELL)}…` };
  const value = infer(text);
  const number = isNumeric(value) ? toDouble(value) : NaN;
  return Number.isFinite(number) ? { text, number } : { text };
}
