import { pipeline } from "node:stream/promises";
import { parseCommandLine, readerOf, stepsAfterReader } from "../command/command-line.js";
import { ioError } from "../errors/io-error.js";
import { MillraceError } from "../errors/millrace-error.js";
import { FilesStep } from "../formats/read-files.js";
import { splitSettings } from "../stream/settings.js";
import { Stage } from "../stream/stage.js";
import type { Host, Step } from "../stream/step.js";

/** Runs the command, and gives its exit status. */
export async function run(words: readonly string[]): Promise<number> {
  try {
    await runJob(words);
    return 0;
  } catch (error) {
    const { code, syscall } = Object(error) as NodeJS.ErrnoException;
    if (code === "EPIPE") return 0;
    const failure = syscall === "write" ? ioError("write", undefined, error) : error;
    if (!(failure instanceof MillraceError)) throw failure;
    process.stderr.write(`millrace: ${failure.message}\n`);
    return 1;
  }
}

async function runJob(words: readonly string[]): Promise<void> {
  const line = parseCommandLine(words);
  const { settings } = splitSettings("millrace", {
    allowShell: true,
    floatFormat: process.env.MLR_OFMT,
    onWarning: (warning: MillraceError) =>
      process.stderr.write(`millrace: warning: ${warning.message}\n`),
    ...line.settings,
  });
  const { noInput, files } = line.job;
  const reader = readerOf(line);
  const sources = noInput ? [] : files.length > 0 ? files : [process.stdin];
  const steps = (host: Host): Step[] => [
    new FilesStep(
      sources.map((source) => ({ source, reader })),
      host,
    ),
    ...stepsAfterReader(line, {}, host),
  ];
  const stage = new Stage({ from: "nothing", to: "bytes", settings, printsInline: true, steps });
  await pipeline(stage, process.stdout, { end: false });
}
