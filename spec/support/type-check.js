import ts from "typescript";
import { ROOT } from "./doc-examples.js";

/** A program over the built declarations, with the settings of a strict user. */
export function programOf(paths) {
  return ts.createProgram(paths, {
    strict: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    typeRoots: [`${ROOT}/node_modules/@types`],
    types: ["node"],
  });
}

export function typeErrorsIn(paths) {
  return ts.getPreEmitDiagnostics(programOf(paths)).map(({ file, start, messageText }) => {
    const line = file ? file.getLineAndCharacterOfPosition(start).line + 1 : 0;
    return `${file?.fileName}:${line}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
  });
}
