// --auto in the command. Files are sampled before the job is put together, so that its output can
// have their format and threads can read them with ordinary options.
import type { CommandLine } from "../../command/command-line.js";
import { afterGuess } from "../../command/format-flags.js";
import { announce } from "../../formats/auto/guess.js";
import { canBeReadTwice } from "../../formats/auto/guess-input.js";
import { checkFilesAllowed, type FileToRead, guessReader } from "../../formats/read-files.js";
import type { Invocation } from "../invocation.js";
import { reportWarning } from "../report.js";

/** A pipe keeps the option `auto`, and is sampled when its turn comes. The first input decides the output's format. */
export async function withGuesses(
  given: readonly FileToRead[],
  invocation: Invocation,
): Promise<{ files: FileToRead[]; line: CommandLine }> {
  const { settings } = invocation;
  let { line } = invocation;
  const files = given.map((file) => ({ ...file, isOwn: true }));
  for (const [index, file] of files.entries()) {
    if (!file.reader.auto) continue;
    checkFilesAllowed([file], settings.sandbox);
    if (!(await canBeReadTwice(file.source, file.reader, settings))) continue;
    const guess = await guessReader(file, settings);
    announce(guess, { warn: reportWarning });
    file.reader = guess.reader;
    if (index > 0) continue;
    const guessed = { input: guess.definition.format, output: guess.output };
    line = { ...line, formats: afterGuess(line.formats, guessed) };
  }
  return { files, line };
}
