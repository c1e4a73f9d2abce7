import { fstatSync } from "node:fs";
import type { Readable } from "node:stream";
import { MillraceError } from "../errors/millrace-error.js";

/** Node gives a folder on standard input as an empty stream, which would pass for an empty file. */
export function standardInput(): Readable {
  if (fstatSync(0).isDirectory()) {
    throw new MillraceError("IO_FAILED", "cannot read: it is a folder", { file: "standard input" });
  }
  return process.stdin;
}
