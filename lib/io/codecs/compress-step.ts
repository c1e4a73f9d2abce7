import { MillraceError } from "../../errors/millrace-error.js";
import type { Step } from "../../stream/step.js";
import { deflater } from "./zlib.js";
import type { Compression } from "./compression.js";

/** The steps, if any, that compress a writer's output on its way to a file. */
export function compressSteps(compression: Compression, file: string): Step[] {
  if (compression === "none") return [];
  if (compression === "bzip2" || compression === "zstd") {
    throw new MillraceError("UNSUPPORTED", `${compression} can be read, but not written`, {
      file,
      hint: `Write gzip, or pipe the output through the ${compression} program.`,
    });
  }
  const filter = deflater(compression);
  const step: Step = {
    write: (bytes: Buffer) => filter.write(bytes),
    end: () => filter.end(),
    close() {
      filter.close();
    },
  };
  return [step];
}
