import { compressSteps } from "../io/codecs/compress-step.js";
import { compressionOfName, COMPRESSIONS } from "../io/codecs/compression.js";
import { FileStep } from "../io/file-step.js";
import * as type from "../options/option-types.js";
import { checkArgument, checkOptions, type Given, type OptionTable } from "../options/options.js";
import { checkOwnFile } from "../sandbox/gate.js";
import { splitSettings, type StageOptions } from "../stream/settings.js";
import { Stage } from "../stream/stage.js";
import type { Host, Step } from "../stream/step.js";
import type { RecordSink } from "../stream/streams.js";
import { checkOptionNames, chooseWriter, type WriteOptions, WRITERS } from "./choice.js";
import { WriterStep } from "./core/writing/writer-step.js";

const fileOptions = {
  compression: {
    type: type.choice(COMPRESSIONS),
    help: "`gzip`, `zlib` or `none`; the others can only be read. The default comes from the extension, `.gz` or `.z`.",
  },
} satisfies OptionTable;

/** Writes records to a file, in the format and with the compression that its name suggests. */
export function writeToFile(
  path: string | URL,
  options?: WriteOptions & Given<typeof fileOptions> & StageOptions,
): RecordSink {
  const file = checkArgument("writeToFile", "the path", type.path, path);
  const { settings, rest } = splitSettings("writeToFile", options);
  checkOwnFile(file, settings.sandbox);
  checkOptionNames("writeToFile", rest, [...WRITERS, { options: fileOptions }]);
  const { compression: given, ...writerOptions } = rest;
  const writer = chooseWriter(writerOptions, file);
  const { compression = compressionOfName(file) } = checkOptions(
    { name: "writeToFile", options: fileOptions },
    { compression: given },
  );
  const steps = (host: Host): Step[] => [
    new WriterStep(writer, host),
    ...compressSteps(compression, file),
    new FileStep(file, () => host.pathsBeingRead()),
  ];
  return new Stage({ from: "records", to: "nothing", settings, steps });
}
