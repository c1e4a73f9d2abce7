import { appendFile, stat, writeFile } from "node:fs/promises";
import { ioError } from "../../errors/io-error.js";
import { badOption, type MillraceError } from "../../errors/millrace-error.js";
import * as type from "../../stream/option-types.js";
import type { OptionType } from "../../stream/options.js";

/** Where bad records go. The readers of one job share it, so that it is emptied only once. */
export class RejectsFile {
  private unwritten = "";
  private hasStarted = false;

  constructor(private readonly path: string) {}

  add({ file, line, reason, text }: MillraceError): void {
    this.unwritten += `${JSON.stringify({ file: file ?? "(stdin)", line, reason, text })}\n`;
  }

  /** Writes what was added, if there is anything to do. */
  flush(): Promise<void> | undefined {
    const { path, unwritten, hasStarted } = this;
    if (hasStarted && unwritten === "") return undefined;
    this.unwritten = "";
    this.hasStarted = true;
    return (hasStarted ? appendFile : writeFile)(path, unwritten).catch((cause: unknown) => {
      throw ioError("write", path, cause);
    });
  }

  /** Guards an input file from being emptied. */
  async refuseToBe(input: string): Promise<void> {
    const [own, other] = await Promise.all(
      [this.path, input].map((path) => stat(path).catch(() => undefined)),
    );
    if (own?.isFile() && own.ino === other?.ino && own.dev === other.dev) {
      throw badOption(`rejects (--rejects) would overwrite the input ${input}`);
    }
  }
}

export const rejectsFile: OptionType<string | RejectsFile, RejectsFile> = {
  placeholder: "file",
  parse: (word) => new RejectsFile(word),
  check: (value) =>
    value instanceof RejectsFile ? value : new RejectsFile(type.path.check(value)),
};
