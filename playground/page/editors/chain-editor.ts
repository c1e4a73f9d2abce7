// The editor of the chain, with colours, completion and help.
import { acceptCompletion, autocompletion, type CompletionSource } from "@codemirror/autocomplete";
import { StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { EditorView, keymap } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import type { Catalog, Problem } from "../../messages.js";
import { byId } from "../dom.js";
import { complete } from "./completion.js";
import { basics, markProblems } from "./editor.js";
import { helpAt } from "./help.js";

export class ChainEditor {
  /** The fields of the data, to complete. */
  fields: readonly string[] = [];
  private readonly view: EditorView;

  constructor(
    private readonly catalog: Catalog,
    onChange: () => void,
  ) {
    const source: CompletionSource = (context) => complete(context, catalog, this.fields);
    this.view = new EditorView({
      parent: byId("chain", HTMLElement),
      extensions: [
        basics("Chain", "sort -nr quantity then head -n 5"),
        EditorView.lineWrapping,
        chainLanguage(catalog),
        syntaxHighlighting(classHighlighter),
        autocompletion({ override: [source], icons: false }),
        keymap.of([{ key: "Tab", run: acceptCompletion }]),
        EditorView.updateListener.of(({ docChanged, selectionSet }) => {
          if (docChanged || selectionSet) this.showHelp();
          if (docChanged) onChange();
        }),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  set text(text: string) {
    const insert = this.view.state.toText(text);
    const changes = { from: 0, to: this.view.state.doc.length, insert };
    this.view.dispatch({ changes, selection: { anchor: insert.length } });
  }

  mark(problems: readonly Problem[]): void {
    markProblems(this.view, problems, ({ inChain }) => inChain);
  }

  private showHelp(): void {
    const { head } = this.view.state.selection.main;
    byId("help", HTMLElement).replaceChildren(...helpAt(this.text, head, this.catalog));
  }
}

interface Highlighting {
  wantsVerb: boolean;
  /** The quote that is open. */
  quote?: string;
}

function chainLanguage({ verbs }: Catalog): StreamLanguage<Highlighting> {
  return StreamLanguage.define<Highlighting>({
    startState: () => ({ wantsVerb: true }),
    token(stream, state) {
      if (stream.eatSpace()) return null;
      state.quote ??= stream.eat(/['"]/) ?? undefined;
      if (state.quote !== undefined) {
        if (stream.match(state.quote === "'" ? /^[^']*'/ : /^(?:\\.|[^"\\])*"/)) {
          state.quote = undefined;
        } else stream.skipToEnd();
        return "string";
      }
      stream.match(/^(?:\\.?|[^\s'"\\])+/);
      const word = stream.current();
      if (word === "then") {
        state.wantsVerb = true;
        return "keyword";
      }
      if (state.wantsVerb && verbs.some(({ name }) => name === word)) {
        state.wantsVerb = false;
        return "typeName";
      }
      return word.startsWith("-") ? "meta" : null;
    },
  });
}
