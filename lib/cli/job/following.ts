// --follow: a job on input that has no end, until a signal gives it one.
import type { Readable } from "node:stream";
import { finished } from "node:stream/promises";
import { stepsAfterReader } from "../../command/job-steps.js";
import { ioError } from "../../errors/io-error.js";
import { badOption } from "../../errors/millrace-error.js";
import { InputsStep } from "../../formats/core/reading/inputs-step.js";
import type { ReaderChoice } from "../../formats/core/reading/reader.js";
import { follow } from "../../io/follow/follow.js";
import { stopOptions } from "../../io/follow/follow-options.js";
import { localPath } from "../../io/input.js";
import { STANDARD_INPUT_PATH } from "../../stream/pipes.js";
import { prepipeOf } from "../../io/prepipe.js";
import { checkOptions } from "../../options/options.js";
import { Stage } from "../../stream/stage.js";
import type { Host, Step } from "../../stream/step.js";
import type { Invocation } from "../invocation.js";
import { reportWarning } from "../report.js";
import { onFirstSignal } from "./signals.js";
import { standardInput } from "../standard-input.js";
import { writeOut } from "../standard-output.js";
import { guardTerminal } from "./terminal-guard.js";

/** Formats in which a record cannot be read without what stands at the top of the file. */
const WHOLE_FILE_FORMATS = ["markdown", "yaml"];

/** Formats whose one header line holds for the whole file, wherever reading is taken up. */
const ONE_HEADER_FORMATS = ["csv", "tsv"];

export async function runFollowing(invocation: Invocation, reader: ReaderChoice): Promise<void> {
  refuseWhatCannotBeFollowed(invocation, reader);
  const { line, settings } = invocation;
  const steps = (host: Host): Step[] =>
    guardTerminal([new InputsStep(reader, host), ...stepsAfterReader(line, host)]);
  const paths = line.job.files.length > 0 ? line.job.files.map(localPath) : [STANDARD_INPUT_PATH];
  const stage = new Stage({
    from: "bytes",
    to: "bytes",
    settings,
    printsInline: true,
    paths,
    steps,
  });

  const { drain, ...options } = line.following;
  const stopping = checkOptions({ name: "--follow", options: stopOptions }, { drain });
  const follower =
    line.job.files.length > 0 ? follow(paths, { ...options, onWarning: reportWarning }) : undefined;
  const source: Readable = follower ?? standardInput();
  source.on("error", (cause) => stage.destroy(ioError("read", undefined, cause))).pipe(stage);

  const forget = onFirstSignal(() => {
    if (follower) follower.stop(stopping);
    else endInput(source, stage);
  });
  try {
    await writeOut(stage);
    // The checkpoint is saved as the follower closes, which can fail.
    if (follower?.readableEnded) await finished(follower);
  } finally {
    forget();
    source.destroy();
  }
}

function endInput(source: Readable, stage: Stage): void {
  source.unpipe(stage);
  stage.end();
}

function refuseWhatCannotBeFollowed({ line, settings }: Invocation, reader: ReaderChoice): void {
  const { files, inPlace, noInput } = line.job;
  const { options, definition } = reader;
  if (inPlace || noInput) throw badOption("--follow cannot be used with -I, -n or --igen");
  if (files.length === 0) {
    if (line.following.checkpoint !== undefined) {
      throw badOption("--checkpoint needs a file to follow");
    }
    return;
  }
  if ((options.compression ?? "none") !== "none" || prepipeOf(options, settings)) {
    throw badOption("--follow cannot read compressed input, or through --prepipe");
  }
  const { name, binary } = definition.format;
  if (binary || WHOLE_FILE_FORMATS.includes(name) || options.jsonPath !== undefined) {
    throw badOption(
      `--follow cannot read ${name} this way, since its records depend on the start of the file`,
    );
  }
  const mayStartMidway = line.following.checkpoint !== undefined || line.following.from === "end";
  if (mayStartMidway && options.header === true && !ONE_HEADER_FORMATS.includes(name)) {
    throw badOption(
      `--checkpoint and --follow-from end cannot read ${name} with a header line, since it may change along the file`,
      "For a file with one header, use --icsv or --itsv.",
    );
  }
}
