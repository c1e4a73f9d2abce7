// Completes verbs, flags, their values, fields, functions and keywords.
import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import type { Catalog, Entry, FlagHelp } from "../../messages.js";
import { type Cursor, cursorAt } from "./cursor.js";

const PLAIN_NAME = /^[\p{L}_][\p{L}\d_]*$/u;

export function complete(
  context: CompletionContext,
  catalog: Catalog,
  fields: readonly string[],
): CompletionResult | null {
  const cursor = cursorAt(context.state.doc.toString(), context.pos, catalog);
  const start = cursor.isInProgram ? /[$@]?[\p{L}\d_]*$/u : /[^,]*$/;
  const partial = start.exec(cursor.typed)?.[0] ?? "";
  if (partial === "" && !context.explicit && (cursor.isInProgram || !cursor.flag)) return null;
  const options = cursor.isInProgram
    ? inProgram(partial, catalog, fields)
    : inChain(cursor, catalog, fields);
  return { from: context.pos - partial.length, options };
}

function inProgram(partial: string, catalog: Catalog, fields: readonly string[]): Completion[] {
  if (!partial.startsWith("$")) return [...catalog.functions, ...catalog.keywords].map(fromEntry);
  return fields.map((name) => ({
    label: `$${name}`,
    // The program is taken to stand between single quotes.
    apply: PLAIN_NAME.test(name) ? undefined : `\${${name.replaceAll("'", "'\\''")}}`,
  }));
}

function inChain(
  { typed, verb, flag }: Cursor,
  catalog: Catalog,
  fields: readonly string[],
): Completion[] {
  if (flag?.choices) return flag.choices.map((label) => ({ label }));
  if (flag) return /^(a,b,c|name)$/.test(flag.placeholder ?? "") ? fields.map(fromField) : [];
  if (typed.startsWith("-")) return (verb?.flags ?? catalog.mainFlags).flatMap(fromFlag);
  if (!verb) return catalog.verbs.map(fromEntry);
  return [{ label: "then", info: "Passes the records to another verb." }, ...fields.map(fromField)];
}

function fromEntry({ name, help, detail }: Entry): Completion {
  return { label: name, detail, info: help };
}

function fromFlag({ flags, placeholder, help }: FlagHelp): Completion[] {
  return flags.map((label) => ({ label, detail: placeholder, info: help }));
}

function fromField(name: string): Completion {
  const apply = PLAIN_NAME.test(name) ? name : `'${name.replaceAll("'", "'\\''")}'`;
  return { label: name, detail: "field", apply };
}
