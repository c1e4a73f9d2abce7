import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { ioError } from "../../errors/io-error.js";
import { checkFileOfOption } from "../../sandbox/gate.js";
import { bytesToText } from "../../text/utf8.js";
import type { ProgramText } from "./place.js";

/** The program in a file, or those in the `.mlr` files of a folder, in the order of their names. */
export function readProgramFiles(path: string): ProgramText[] {
  checkFileOfOption(path);
  try {
    const files = statSync(path).isDirectory()
      ? readdirSync(path)
          .filter((name) => name.endsWith(".mlr"))
          .sort()
          .map((name) => join(path, name))
      : [path];
    files.forEach(checkFileOfOption);
    return files.map((file) => ({ file, text: bytesToText(readFileSync(file)) }));
  } catch (cause) {
    throw ioError(`read the program ${path}`, undefined, cause);
  }
}
