// The table of a workbook's texts, which cells refer to by number. It must be at hand while a sheet
// is read, so it is kept as bytes, and past a size in a temporary file.
import { SpillFile } from "../../io/spill-file.js";
import { detachText } from "../../values/detach.js";
import { verify } from "../core/binary/damage.js";
import { TextGatherer, withoutEscapes } from "./cell-text.js";
import type { XmlHandler } from "./container/xml-parser.js";

/** The first strings are those that recur, so they are kept ready to use, up to this much memory. */
const READY_SIZE = 4 << 20;
const STRING_OVERHEAD = 32;

const BLOCK_SIZE = 1024;
const MAX_BYTES_IN_MEMORY = 48 << 20;

const USUAL_STRING = /<si><t>([^<&\r]*)<\/t><\/si>/y;

interface Block {
  /** Where each string starts, and then where the last one ends. */
  readonly offsets: Uint32Array;
  /** The bytes, or their position in the file. */
  readonly place: Buffer | number;
}

export class SharedStrings extends TextGatherer implements XmlHandler {
  private readonly ready: string[] = [];
  private readySize = 0;
  private readonly blocks: Block[] = [];
  private pending: string[] = [];
  private bytesInMemory = 0;
  private file: SpillFile | undefined;

  open(element: string): void {
    this.enter(element, true);
  }

  close(element: string): void {
    if (element === "si") this.add(withoutEscapes(this.take()));
    else this.enter(element, false);
  }

  skim(text: string, start: number): number {
    let at = start;
    USUAL_STRING.lastIndex = at;
    for (let match; (match = USUAL_STRING.exec(text)); at = USUAL_STRING.lastIndex) {
      this.add(withoutEscapes(match[1]));
    }
    return at;
  }

  at(index: number): string {
    const { ready, blocks, pending } = this;
    const later = index - ready.length;
    const exists = index >= 0 && later < blocks.length * BLOCK_SIZE + pending.length;
    verify(Number.isInteger(index) && exists, "a cell refers to a text that the workbook lacks");
    if (later < 0) return ready[index];
    const block = blocks.at(Math.floor(later / BLOCK_SIZE));
    if (!block) return pending[later % BLOCK_SIZE];
    const start = block.offsets[later % BLOCK_SIZE];
    const end = block.offsets[(later % BLOCK_SIZE) + 1];
    if (typeof block.place !== "number") return block.place.toString("utf8", start, end);
    return this.spillFile.read({ position: block.place + start, length: end - start }).toString();
  }

  release(): void {
    this.file?.close();
    this.file = undefined;
  }

  private get spillFile(): SpillFile {
    return (this.file ??= new SpillFile());
  }

  private add(text: string): void {
    if (this.readySize < READY_SIZE) {
      this.ready.push(detachText(text));
      this.readySize += STRING_OVERHEAD + text.length;
    } else if (this.pending.push(text) === BLOCK_SIZE) {
      this.blocks.push(this.packPending());
    }
  }

  private packPending(): Block {
    const { pending } = this;
    this.pending = [];
    const offsets = new Uint32Array(BLOCK_SIZE + 1);
    for (const [at, text] of pending.entries()) {
      offsets[at + 1] = offsets[at] + Buffer.byteLength(text);
    }
    const bytes = Buffer.from(pending.join(""));
    this.bytesInMemory += bytes.length;
    const fits = this.bytesInMemory <= MAX_BYTES_IN_MEMORY;
    return { offsets, place: fits ? bytes : this.spillFile.append(bytes).position };
  }
}
