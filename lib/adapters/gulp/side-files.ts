import { isAbsolute, normalize, resolve, sep } from "node:path";
import { badOption, excerpt, MillraceWarning } from "../../errors/millrace-error.js";
import type { Diversion } from "../../formats/outputs/diversion.js";
import type { Sink } from "../../formats/outputs/output.js";
import { pieceCompressorFor } from "../../io/codecs/compress-step.js";
import { awaited } from "../../stream/step.js";
import type { Contents, OutputStore } from "./output-store.js";

/** The files that `split`, `tee` and redirects write in one run, to come out as Vinyl files. */
export class SideFiles implements Diversion {
  /** By their names, which are relative. */
  readonly files = new Map<string, Contents>();

  /** `replaced` has the full paths that the plugin's earlier runs wrote to disk. */
  constructor(
    private readonly store: OutputStore,
    private readonly replaced: Set<string>,
    private readonly warn: (warning: MillraceWarning) => void,
  ) {}

  /** A name that leads out of the working folder would lead out of `dest` too. */
  takes(name: string): boolean {
    return !isAbsolute(name) && normalize(name).split(sep)[0] !== "..";
  }

  open(name: string): Sink {
    if (this.files.has(normalize(name))) {
      throw badOption(`two verbs write the file ${excerpt(name)}`, "Give each a name of its own.");
    }
    const compress = pieceCompressorFor(name);
    const contents = this.store.contents();
    this.files.set(normalize(name), contents);
    return {
      *write(bytes) {
        const packed = compress(bytes);
        contents.add(Buffer.isBuffer(packed) ? packed : yield* awaited(packed));
      },
      end: () => [],
      // A run that fails gives no files.
      abandon: () => undefined,
    };
  }

  noteReplaced(name: string): void {
    const path = resolve(name);
    if (this.replaced.has(path)) {
      const reason = `${excerpt(name)} is replaced, and loses what an earlier input wrote to it`;
      const hint = "Append to it, give it a relative name, or name it after the input file.";
      this.warn(new MillraceWarning("BAD_OPTION", reason, { hint }));
    }
    this.replaced.add(path);
  }
}
