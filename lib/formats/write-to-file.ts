import { type FileHandle, open } from "node:fs/promises";
import { ioError } from "../errors/io-error.js";
import * as type from "../stream/option-types.js";
import { splitSettings, type StageOptions } from "../stream/settings.js";
import { Stage } from "../stream/stage.js";
import type { Host, Step, Work } from "../stream/step.js";
import type { RecordSink } from "../stream/streams.js";
import { textToBytes } from "../values/utf8.js";
import { chooseWriter, type WriteOptions } from "./choice.js";
import { WriterStep } from "./writing/writer-step.js";

/** Writes records to a file. */
export function writeToFile(path: string, options?: WriteOptions & StageOptions): RecordSink {
  const { settings, rest } = splitSettings("writeToFile", options);
  const writer = chooseWriter(rest, type.path.check(path));
  const steps = (host: Host): Step[] => [new WriterStep(writer, host), new FileStep(path)];
  return new Stage({ from: "records", to: "nothing", settings, steps });
}

class FileStep implements Step {
  readonly hasSideEffects = true;
  private file: Promise<FileHandle> | undefined;

  constructor(private readonly path: string) {}

  write(text: string): Work<never> {
    return text === "" ? [] : [this.use((file) => file.writeFile(textToBytes(text)))];
  }

  end(): Work<never> {
    return [this.use((file) => file.close())];
  }

  async close(): Promise<void> {
    // A failure to open or to close has been reported by `use`.
    await this.file?.then((file) => file.close()).catch(() => undefined);
  }

  private async use(action: (file: FileHandle) => Promise<void>): Promise<void> {
    try {
      await action(await (this.file ??= open(this.path, "w")));
    } catch (cause) {
      throw ioError("write", this.path, cause);
    }
  }
}
