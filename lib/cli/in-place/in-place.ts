// -I: each file is a job of its own, whose output replaces it.
import type { CommandLine } from "../../command/command-line.js";
import { inputOptions } from "../../command/format-flags.js";
import { badOption, MillraceError } from "../../errors/millrace-error.js";
import type { ReaderChoice } from "../../formats/core/reading/reader.js";
import type { FileToRead } from "../../formats/read-files.js";
import { compressSteps } from "../../io/codecs/compress-step.js";
import { type Compression, compressionOfFile } from "../../io/codecs/compression.js";
import { checkInput, localPath } from "../../io/input.js";
import { prepipeOf } from "../../io/prepipe.js";
import { Stage } from "../../stream/stage.js";
import type { Host, Step } from "../../stream/step.js";
import { fileSteps } from "../job/file-steps.js";
import { withGuesses } from "../job/guessing.js";
import type { Invocation } from "../invocation.js";
import { Meter, withProgressBar } from "../job/progress.js";
import { replaceableFile, replaceFile } from "./replace-file.js";
import { reportWarning } from "../report.js";

interface Target {
  readonly name: string;
  readonly size: number;
  readonly compression: Compression;
  readonly file: FileToRead;
  /** Under --auto, each file is written back in its own format. */
  readonly line: CommandLine;
}

export async function runInPlace(invocation: Invocation, reader: ReaderChoice): Promise<void> {
  const { noInput, files } = invocation.line.job;
  if (noInput || files.length === 0) throw badOption("-I needs input files to replace");
  if (prepipeOf(reader.options, invocation.settings)) {
    throw badOption("-I cannot write back a file that is read through --prepipe");
  }
  // All are checked before the first is touched.
  const targets: Target[] = [];
  for (const name of files) targets.push(await targetOf(name, reader, invocation));

  const settings = { ...invocation.settings, onWarning: warnOrRefuse };
  const paths = files.map(localPath);
  const meter = new Meter(targets.reduce((total, { size }) => total + size, 0));
  await withProgressBar(meter, async () => {
    for (const { name, compression, file, line } of targets) {
      const steps = (host: Host): Step[] => [
        ...fileSteps([file], { ...line, outputName: name }, host, meter),
        ...compressSteps(compression, name),
      ];
      await replaceFile(
        localPath(name),
        new Stage({ from: "nothing", to: "bytes", settings, paths, steps }),
      );
    }
  });
}

/**
 * The log reader skips bad lines by default. Under -I that would delete them from the file, so here
 * it must be asked to.
 */
function skippingOnlyIfAsked(reader: ReaderChoice, { formats }: CommandLine): ReaderChoice {
  const skipBadRecords = inputOptions(formats).skipBadRecords === true;
  return { ...reader, options: { ...reader.options, skipBadRecords } };
}

async function targetOf(
  name: string,
  reader: ReaderChoice,
  invocation: Invocation,
): Promise<Target> {
  const size = await checkInput(name);
  await replaceableFile(localPath(name));
  const compression = await compressionOfFile(name, reader.options.compression);
  // Making the steps throws if this compression can be read but not written.
  for (const step of compressSteps(compression, name)) await step.close?.();
  const { files, line } = await withGuesses([{ source: name, reader }], invocation);
  const file = { ...files[0], reader: skippingOnlyIfAsked(files[0].reader, line) };
  return { name, size, compression, file, line: { ...line, colors: {} } };
}

/** To write back a file that was read as the wrong format would destroy it. */
function warnOrRefuse(warning: MillraceError): void {
  const { code, reason, file, hint = "" } = warning;
  if (code === "WRONG_FORMAT") {
    throw new MillraceError(code, reason, {
      file,
      hint: `${hint} The file is left as it was.`.trim(),
    });
  }
  reportWarning(warning);
}
