// What the editors of the data and of the chain have in common.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { setDiagnostics } from "@codemirror/lint";
import type { Extension } from "@codemirror/state";
import { EditorView, keymap, placeholder } from "@codemirror/view";
import type { Problem, Span } from "../../messages.js";

/** Tab is left to the browser, so that it moves on to the next control. */
export function basics(label: string, hint: string): Extension {
  return [
    history(),
    keymap.of([...defaultKeymap, ...historyKeymap]),
    placeholder(hint),
    EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
  ];
}

/** Underlines the problems that have a place in this editor. */
export function markProblems(
  view: EditorView,
  problems: readonly Problem[],
  spanOf: (problem: Problem) => Span | undefined,
): void {
  const diagnostics = problems.flatMap((problem) => {
    const span = spanOf(problem);
    if (!span || span.to > view.state.doc.length) return [];
    return { from: span.from, to: span.to, severity: problem.severity, message: problem.message };
  });
  const first = diagnostics.find(({ severity }) => severity === "error");
  view.dispatch(setDiagnostics(view.state, diagnostics));
  // Scrolling must not take the user away from where they are typing.
  if (first && !view.hasFocus) view.scrollDOM.scrollTop = view.lineBlockAt(first.from).top - 40;
}
