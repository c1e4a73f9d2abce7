// Runs the tools that work on bytes.
import { createReadStream } from "node:fs";
import { ioError } from "../../errors/io-error.js";
import { badOption, locate } from "../../errors/millrace-error.js";
import { replaceFile } from "../in-place/replace-file.js";
import { standardInput } from "../standard-input.js";
import { writeOut } from "../standard-output.js";
import { readToolWords } from "../tool.js";
import type { ByteTool, Converter } from "./converter.js";
import { hex, unhex } from "./hex.js";
import { lecat, termcvt } from "./line-ends.js";

export const BYTE_TOOLS: Readonly<Record<string, ByteTool>> = { hex, lecat, termcvt, unhex };

export async function runByteTool(name: string, words: readonly string[]): Promise<void> {
  const tool = BYTE_TOOLS[name];
  const { options, operands: files } = readToolWords(tool, words);
  const convert = (file?: string): AsyncIterable<Buffer> => converted(file, tool.create(options));

  if (options.inPlace) {
    if (files.length === 0) throw badOption(`${name}: -I needs the names of files`);
    for (const file of files) await replaceFile(file, convert(file));
  } else if (files.length === 0) {
    await writeOut(convert());
  } else {
    await writeOut(inTurn(files, convert, tool.namesFiles === true && files.length > 1));
  }
}

async function* inTurn(
  files: readonly string[],
  convert: (file: string) => AsyncIterable<Buffer>,
  withNames: boolean,
): AsyncIterable<Buffer | string> {
  for (const file of files) {
    if (withNames) yield `${file}:\n`;
    yield* convert(file);
    if (withNames) yield "\n";
  }
}

async function* converted(file: string | undefined, convert: Converter): AsyncIterable<Buffer> {
  const input: AsyncIterable<Buffer> =
    file === undefined ? standardInput() : createReadStream(file);
  let pending = "";
  try {
    for await (const chunk of input) {
      const { output, rest = "" } = convert(pending + chunk.toString("latin1"), false);
      pending = rest;
      yield Buffer.from(output, "latin1");
    }
    yield Buffer.from(convert(pending, true).output, "latin1");
  } catch (cause) {
    throw locate(ioError("read", file, cause), { file });
  }
}
