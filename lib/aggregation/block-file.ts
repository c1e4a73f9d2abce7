import type * as V8 from "node:v8";
import type { KeptObjects, Packable } from "../groups/columns.js";
import { type Extent, SpillFile } from "../io/spill-file.js";
import { require } from "../packages.js";
import type { Settings } from "../stream/settings.js";
import { groupsLimitOf } from "./memory.js";

/** With less memory than this, reading values back would take very many passes over the file. */
const LEAST_READING_LIMIT = 1 << 21;

/** Keeps columns in a temporary file, which is made when the first ones are written. */
export class BlockFile {
  private file: SpillFile | undefined = undefined;
  private readonly kept: KeptObjects = [];

  constructor(private readonly settings: Settings) {}

  /** The bytes of memory in which to work on the spilled values of one group. */
  get readingLimit(): number {
    return Math.max(groupsLimitOf(this.settings), LEAST_READING_LIMIT);
  }

  write(columns: Packable): Extent {
    const { serialize } = require("node:v8") as typeof V8;
    return this.opened().append(serialize(columns.pack(this.kept)));
  }

  read<Columns extends Packable>(extent: Extent, into: Columns): Columns {
    const { deserialize } = require("node:v8") as typeof V8;
    into.load(deserialize(this.opened().read(extent)), this.kept);
    return into;
  }

  close(): void {
    this.file?.close();
    this.file = undefined;
  }

  private opened(): SpillFile {
    return (this.file ??= new SpillFile());
  }
}
