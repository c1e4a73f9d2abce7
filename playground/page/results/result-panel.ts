// The result of a job: its state, its problems, and its records in the chosen view.
import type { Output, Problem, Result } from "../../messages.js";
import { byId, element, sizeInWords } from "../dom.js";
import { chartView } from "./chart.js";
import { tableView } from "./table.js";

const SEVERITIES = { error: "Error", warning: "Warning", info: "Note" };

/** A job that ends sooner does so without the panel flickering. */
const PATIENCE_MS = 300;

export class ResultPanel {
  private readonly panel = byId("result", HTMLElement);
  private readonly status = byId("result-status", HTMLElement);
  private readonly view = byId("view", HTMLElement);
  private readonly stop = byId("stop", HTMLButtonElement);
  private readonly download = byId("download", HTMLButtonElement);
  private result: Result = { problems: [] };
  private timer: number | undefined;
  private downloadUrl = "";

  constructor(onStop: () => void) {
    this.stop.addEventListener("click", () => {
      onStop();
      this.settle("Stopped");
    });
    this.download.addEventListener("click", () => {
      if (this.result.output) this.save(this.result.output.file);
    });
    byId("views", HTMLElement).addEventListener("change", () => {
      this.draw();
    });
  }

  expectResult(): void {
    this.panel.ariaBusy = "true";
    this.download.disabled = true;
    window.clearTimeout(this.timer);
    this.timer = window.setTimeout(() => {
      this.showProgress();
    }, PATIENCE_MS);
  }

  showProgress(share?: number): void {
    window.clearTimeout(this.timer);
    this.status.textContent = share === undefined ? "Running…" : `${Math.floor(100 * share)}% read`;
    this.stop.hidden = false;
    this.view.classList.add("stale");
  }

  show(result: Result): void {
    const { output, problems, recordCount = 0, printed } = result;
    byId("problems", HTMLElement).replaceChildren(...problems.map(problemView));
    // While a chain is half typed, the last records stay in sight, dimmed.
    if (output ?? (recordCount > 0 || printed)) {
      this.result = result;
      this.draw();
    }
    const count = `${recordCount.toLocaleString("en")} ${recordCount === 1 ? "record" : "records"}`;
    this.settle(output ? count : "Failed");
    this.view.classList.toggle("stale", !output);
    this.download.disabled = !output;
  }

  private settle(status: string): void {
    window.clearTimeout(this.timer);
    this.status.textContent = status;
    this.stop.hidden = true;
    this.panel.ariaBusy = "false";
  }

  private draw(): void {
    const kind = document.querySelector<HTMLInputElement>("#views :checked")?.value;
    const { table, recordCount = 0, printed, output } = this.result;
    const parts: HTMLElement[] = [];
    if (kind === "text") parts.push(...(output ? textView(output) : []));
    else if (table && recordCount > 0) {
      parts.push(kind === "chart" ? chartView(table) : tableView(table));
      if (recordCount > table.rows.length) parts.push(cutNote(`${table.rows.length} records`));
      if (table.lacksColumns) parts.push(cutNote(`${table.columns.length} fields`));
    }
    if (printed && kind !== "text") parts.push(element("pre", "", printed));
    this.view.replaceChildren(...(parts.length > 0 ? parts : [element("p", "", "No records.")]));
  }

  private save(file: File): void {
    URL.revokeObjectURL(this.downloadUrl);
    const link = element("a", "");
    link.href = this.downloadUrl = URL.createObjectURL(file);
    link.download = file.name;
    link.click();
  }
}

function problemView({ severity, message }: Problem): HTMLElement {
  return element("li", severity, element("b", "", `${SEVERITIES[severity]}: `), message);
}

function textView({ file, text, isCut }: Output): HTMLElement[] {
  if (text === undefined) {
    return [element("p", "", `${file.name} (${sizeInWords(file.size)}) is binary. Download it.`)];
  }
  return [element("pre", "", text), ...(isCut ? [cutNote("lines")] : [])];
}

function cutNote(what: string): HTMLElement {
  return element("p", "", `Only the first ${what} are shown. The download has all of them.`);
}
