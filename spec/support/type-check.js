import ts from "typescript";
import { ROOT } from "./doc-examples.js";

/** The settings of a strict user. */
export const USER_SETTINGS = {
  strict: true,
  skipLibCheck: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2022,
  typeRoots: [`${ROOT}/node_modules/@types`],
  types: ["node"],
};

/** A program over the built declarations. */
export function programOf(paths, settings = {}) {
  return ts.createProgram(paths, { ...USER_SETTINGS, ...settings });
}

export function typeErrorsIn(paths, settings) {
  return ts
    .getPreEmitDiagnostics(programOf(paths, settings))
    .map(({ file, start, messageText }) => {
      const line = file ? file.getLineAndCharacterOfPosition(start).line + 1 : 0;
      return `${file?.fileName}:${line}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
    });
}
