import { badOption } from "../errors/millrace-error.js";
import { checkWritable, compressSteps, gzipPiecesStep } from "../io/codecs/compress-step.js";
import { compressionOfName, COMPRESSIONS } from "../io/codecs/compression.js";
import { FileStep } from "../io/file-step.js";
import { refuseUrlAsOutput } from "../io/http/url.js";
import * as type from "../options/option-types.js";
import {
  checkArgument,
  checkOptions,
  type Given,
  type OptionTable,
  pickOptions,
} from "../options/options.js";
import { checkOwnFile } from "../sandbox/gate.js";
import { splitSettings, type StageOptions } from "../stream/settings.js";
import { Stage } from "../stream/stage.js";
import type { Host, Step } from "../stream/step.js";
import type { RecordSink } from "../stream/streams.js";
import { AppendingStep, checkAppendable } from "./appending/appending-step.js";
import { checkOptionNames, chooseWriter, type WriteOptions, WRITERS } from "./choice.js";
import { refuseToAppend } from "./core/binary/appending.js";
import { WriterStep } from "./core/writing/writer-step.js";

const fileOptions = {
  compression: {
    type: type.choice(COMPRESSIONS),
    help: "`gzip`, `zlib` or `none`; the others can only be read. The default comes from the extension, `.gz` or `.z`.",
  },
  append: {
    type: type.toggle,
    help: "Adds to the file instead of replacing it. CSV and TSV go on under the header that is there.",
  },
  mkdir: { type: type.toggle, help: "Makes the file's folder if it is missing." },
  atomic: {
    type: type.toggle,
    help: "Writes to a temporary file that takes the name at the end, so that a failure leaves the old file as it was.",
  },
} satisfies OptionTable;

/** The options of `writeToFile`: a format with those of its writer, and how to write the file. */
export type WriteToFileOptions = WriteOptions & Given<typeof fileOptions> & StageOptions;

/** Writes records to a file, in the format and with the compression that its name suggests. */
export function writeToFile(path: string | URL, options?: WriteToFileOptions): RecordSink {
  const file = checkArgument("writeToFile", "the path", type.path, path);
  const { settings, rest } = splitSettings("writeToFile", options);
  refuseUrlAsOutput(file);
  checkOwnFile(file, settings.sandbox);
  checkOptionNames("writeToFile", rest, [...WRITERS, { options: fileOptions }]);
  const { compression = compressionOfName(file), ...mode } = checkOptions(
    { name: "writeToFile", options: fileOptions, atMostOneOf: [["append", "atomic"]] },
    pickOptions(fileOptions, rest),
  );
  const others = Object.entries(rest).filter(([name]) => !Object.hasOwn(fileOptions, name));
  const writer = chooseWriter(Object.fromEntries(others), file);
  checkWritable(compression, file);
  if (mode.append) {
    refuseToAppend(writer, file);
    checkAppendable("writeToFile", writer);
    if (compression === "zlib") {
      throw badOption("writeToFile: a zlib file cannot be added to", "Use .gz.");
    }
  }
  const isGzip = compression === "gzip";
  const formatting = (host: Host): Step[] =>
    mode.append
      ? [
          new AppendingStep(writer, { path: file, isGzip }, host),
          ...(isGzip ? [gzipPiecesStep()] : []),
        ]
      : [new WriterStep(writer, host), ...compressSteps(compression, file)];
  const steps = (host: Host): Step[] => [...formatting(host), new FileStep(file, mode, host)];
  return new Stage({ from: "records", to: "nothing", settings, steps });
}
