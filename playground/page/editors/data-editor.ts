// The data of a job: text to edit, or a file of which only the start is shown.
import { EditorState } from "@codemirror/state";
import { EditorView, lineNumbers } from "@codemirror/view";
import type { Problem } from "../../messages.js";
import { byId, sizeInWords } from "../dom.js";
import { basics, markProblems } from "./editor.js";

const SHOWN_BYTES = 100_000;

/** More pasted text than this is treated as a file, which keeps it out of the editor. */
const LONGEST_PASTE = 1_000_000;

export class DataEditor {
  private readonly view = new EditorView({ parent: byId("data", HTMLElement) });
  private readonly note = byId("data-note", HTMLElement);
  private file: File | undefined;

  /** `onChange` is called when the user has typed, pasted, dropped or opened something. */
  constructor(private readonly onChange: () => void) {
    const input = byId("file", HTMLInputElement);
    byId("open", HTMLElement).addEventListener("click", () => {
      input.click();
    });
    input.addEventListener("change", () => {
      this.open(input.files?.item(0));
      input.value = "";
    });
    this.listenForDrops();
  }

  get data(): string | File {
    return this.file ?? this.view.state.doc.toString();
  }

  setText(text: string): void {
    this.file = undefined;
    this.show(text);
    this.note.textContent = "Paste your data here, or drop a file anywhere on the page.";
  }

  mark(problems: readonly Problem[]): void {
    const { doc } = this.view.state;
    markProblems(this.view, problems, ({ line = 0 }) =>
      line >= 1 && line <= doc.lines ? doc.line(line) : undefined,
    );
  }

  private open(file: File | null | undefined): void {
    if (!file) return;
    this.file = file;
    this.show("");
    this.note.textContent = `${file.name}, ${sizeInWords(file.size)}.`;
    this.onChange();
    // If the file cannot be read, the job says so.
    this.showStart(file).catch(() => undefined);
  }

  private async showStart(file: File): Promise<void> {
    const start = await file.slice(0, SHOWN_BYTES).text();
    if (file !== this.file) return;
    const isBinary = start.includes("\0");
    if (!isBinary) this.show(start);
    if (isBinary) this.note.append(" It is not plain text, so it is not shown.");
    else if (file.size > SHOWN_BYTES) this.note.append(" Its start is shown; all of it is read.");
    this.note.append(" Paste here to replace it.");
  }

  private show(doc: string): void {
    const extensions = [
      basics("Data", this.file?.name ?? "CSV, TSV, JSON, YAML, a log…"),
      lineNumbers(),
      EditorState.readOnly.of(this.file !== undefined),
      EditorView.domEventHandlers({ paste: (event) => this.takePaste(event) }),
      EditorView.updateListener.of(({ docChanged }) => {
        if (docChanged) this.onChange();
      }),
    ];
    this.view.setState(EditorState.create({ doc, extensions }));
  }

  /** Says whether the editor's own pasting is to be left out. */
  private takePaste({ clipboardData }: ClipboardEvent): boolean {
    const text = clipboardData?.getData("text/plain") ?? "";
    if (text.length > LONGEST_PASTE) {
      this.open(new File([text], "pasted"));
      return true;
    }
    if (!this.file || text === "") return false;
    this.setText(text);
    this.onChange();
    return true;
  }

  private listenForDrops(): void {
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      // Otherwise an editor would read the whole file into itself.
      event.stopPropagation();
      event.preventDefault();
      document.body.classList.toggle("dropping", event.type === "dragover");
      if (event.type === "drop") this.open(event.dataTransfer.files.item(0));
    };
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      window.addEventListener(type, onDrag, { capture: true });
    }
  }
}
