import { readFileSync } from "node:fs";
import { ioError } from "../errors/io-error.js";
import { badOption, locate } from "../errors/millrace-error.js";
import { checkFileOfOption } from "../sandbox/gate.js";

/** A word: runs of quoted text, escaped characters and anything but white space. */
const WORD = /(?:'[^']*'|"(?:\\.|[^"\\])*"|\\.|[^\s'"\\])+|(\S)/gs;
const QUOTED = /'([^']*)'|"((?:\\.|[^"\\])*)"|\\(.)/gs;

/** Splits a command line as a shell would, minding quotes. Nothing is expanded: `$x` stays `$x`. */
export function splitWords(line: string): string[] {
  const words: string[] = [];
  for (const match of line.matchAll(WORD)) {
    const stray = match.at(1);
    if (stray !== undefined) {
      throw badOption(`the ${stray} at column ${match.index + 1} is not closed: ${line}`);
    }
    if (match[0] !== "\\\n") words.push(match[0].replace(QUOTED, unquote));
  }
  return words;
}

function unquote(_: string, single?: string, double?: string, escaped?: string): string {
  return (
    single ?? double?.replace(/\\(["\\$`])/g, "$1") ?? (escaped === "\n" ? "" : (escaped ?? ""))
  );
}

export function toWords(line: string | readonly string[]): string[] {
  if (typeof line === "string") return splitWords(line);
  if (Array.isArray(line) && line.every((word) => typeof word === "string")) return [...line];
  throw badOption("a command line must be a string or an array of strings");
}

/**
 * Matches a comment, or text in double quotes. The latter is matched so that a `#` inside it is not
 * taken for a comment.
 */
const QUOTED_OR_COMMENT = /("(?:\\.|[^"\\\n])*")|#.*/g;

/** Replaces a leading `-s file` with the words in that file. */
export function withScriptFile(words: readonly string[]): readonly string[] {
  const [flag, file, ...rest] = words;
  if (words.length < 2 || (flag !== "-s" && flag !== "--s-no-comment-strip")) return words;
  const text = readLines(file).join("\n").replace(/^#!.*/, "");
  try {
    const own = splitWords(flag === "-s" ? text.replace(QUOTED_OR_COMMENT, "$1") : text);
    if (own[0] === "mlr" || own[0] === "millrace") own.shift();
    return [...own, "--", ...rest];
  } catch (error) {
    throw locate(error, { file });
  }
}

/** The lines of a small file of settings. */
export function readLines(file: string): string[] {
  checkFileOfOption(file);
  try {
    return readFileSync(file, "utf8")
      .replace(/^\ufeff/, "")
      .split(/\r?\n/);
  } catch (cause) {
    throw ioError("read", file, cause);
  }
}
