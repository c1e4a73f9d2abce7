import type { FollowedFile } from "./followed-file.js";
import { type OpenFile, PlainFile } from "./open-file.js";

const MOST_OPEN = 128;

/** Bounds how many followed files are open. The others are opened when they have news. */
export class Descriptors {
  /** The one that was used longest ago comes first. */
  private readonly open = new Set<FollowedFile>();

  get isFull(): boolean {
    return this.open.size >= MOST_OPEN;
  }

  /** Keeps a file open, and makes room for it if it can. */
  keep(file: FollowedFile, handle: OpenFile): void {
    this.open.delete(file);
    for (const other of this.open) {
      if (!this.isFull) break;
      if (canBeReopened(other)) this.close(other);
    }
    file.handle = handle;
    this.open.add(file);
  }

  close(file: FollowedFile): void {
    file.close();
    this.open.delete(file);
  }

  closeAll(): void {
    for (const file of this.open) this.close(file);
  }
}

/**
 * Whether a file may be closed for now. A deleted one would be lost, and a compressed one would
 * have to be unpacked again.
 */
function canBeReopened({ handle }: FollowedFile): boolean {
  return handle instanceof PlainFile && handle.stat().nlink > 0n;
}
