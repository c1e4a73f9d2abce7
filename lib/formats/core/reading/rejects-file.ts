import { appendFile, writeFile } from "node:fs/promises";
import { ioError } from "../../../errors/io-error.js";
import { badOption, type MillraceError } from "../../../errors/millrace-error.js";
import { type PieceCompressor, pieceCompressorFor } from "../../../io/codecs/compress-step.js";
import { isSameFile } from "../../../io/input-guard.js";
import * as type from "../../../options/option-types.js";
import type { OptionType } from "../../../options/options.js";

/** Where bad records go. The readers of one job share it, so that it is emptied only once. */
export class RejectsFile {
  private unwritten = "";
  private hasStarted = false;
  /** Readers may run side by side, so their writes are put in line. */
  private written = Promise.resolve();
  private readonly compress: PieceCompressor;

  constructor(private readonly path: string) {
    this.compress = pieceCompressorFor(path);
  }

  add({ file, line, reason, text }: MillraceError): void {
    this.unwritten += `${JSON.stringify({ file: file ?? "(stdin)", line, reason, text })}\n`;
  }

  /** Writes what was added, if there is anything to do. */
  flush(): Promise<void> | undefined {
    const { path, unwritten, hasStarted } = this;
    if (hasStarted && unwritten === "") return undefined;
    this.unwritten = "";
    this.hasStarted = true;
    const write = hasStarted ? appendFile : writeFile;
    this.written = this.written.then(async () =>
      write(path, await this.compress(Buffer.from(unwritten))),
    );
    return this.written.catch((cause: unknown) => {
      throw ioError("write", path, cause);
    });
  }

  /** Guards an input file from being emptied. */
  refuseToBe(input: string): void {
    if (isSameFile(this.path, input)) {
      throw badOption(`rejects (--rejects) would overwrite the input ${input}`);
    }
  }
}

export const rejectsFile: OptionType<string | URL, RejectsFile> = {
  placeholder: "file",
  // A command line makes the object at once, so that all its readers share it. Programs never see it.
  parse: (word) => new RejectsFile(word) as unknown as string,
  check: (value) =>
    value instanceof RejectsFile ? value : new RejectsFile(type.path.check(value)),
};
