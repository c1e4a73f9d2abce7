// The file in which `follow` notes how far its lines have been taken. docs/daemons.md has the format.
import {
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { ioError } from "../../errors/io-error.js";
import { MillraceError } from "../../errors/millrace-error.js";
import type { Position } from "../../stream/barriers/barrier.js";

const VERSION = 2;

export interface SavedFile extends Position {
  readonly inode: string;
  /** A hash of the first bytes, by which the file is found again once it has been compressed. */
  readonly head: { readonly size: number; readonly digest: string };
  readonly modified: number;
  /** When the file was made, since an inode is soon used again. */
  readonly created?: number | undefined;
  readonly isRetired?: boolean;
}

export interface SavedLog {
  /** Version 1 has one log, and does not name it. */
  readonly path?: string;
  /** A rotated file that was changed from this time on, and is not among `files`, is unread. */
  readonly since: number;
  /** The files that have had the name, oldest first. */
  readonly files: readonly SavedFile[];
}

export interface Checkpoint {
  /** The `since` of a log that is not listed. */
  readonly since: number;
  readonly logs: readonly SavedLog[];
  /** What stages such as `windowed` need to go on. */
  readonly states: Readonly<Record<string, unknown>>;
}

/** At any moment, also after a power cut, the file is either the old checkpoint or the new one. */
export function saveCheckpoint(path: string, checkpoint: Checkpoint): void {
  const temporary = `${path}.tmp`;
  const text = `${JSON.stringify({ version: VERSION, ...checkpoint })}\n`;
  try {
    writeFileSync(temporary, text, { flush: true });
    renameSync(temporary, path);
  } catch (cause) {
    if (statSync(temporary, { throwIfNoEntry: false })?.isFile()) rmSync(temporary);
    throw ioError("write the checkpoint", path, cause);
  }
  flushFolder(dirname(path));
}

/** Gives nothing if there is no checkpoint yet. */
export function loadCheckpoint(path: string): Checkpoint | undefined {
  let text: string;
  let savedAt: number;
  try {
    if (!existsSync(path)) return undefined;
    text = readFileSync(path, "utf8");
    savedAt = statSync(path).mtimeMs;
  } catch (cause) {
    throw ioError("read the checkpoint", path, cause);
  }

  const saved = fieldsOf(parse(text));
  const { version, files } = saved;
  if (version === 1 && isListOf(files, isPlace)) return fromVersion1(files, savedAt);
  if (version === VERSION && isCheckpoint(saved)) return saved;
  const isNewer = typeof version === "number" && version > VERSION;
  const reason = isNewer
    ? `the checkpoint has version ${version}, and this millrace reads versions 1 to ${VERSION}`
    : "the checkpoint is damaged, or this file is not one";
  throw new MillraceError("IO_FAILED", reason, { file: path, hint: "Remove it to start afresh." });
}

type Place = Pick<SavedFile, "inode" | "offset" | "digest">;

/** Version 1 was written only at a clean stop, so all that was in the log by then had been read. */
function fromVersion1(places: readonly Place[], savedAt: number): Checkpoint {
  const files = places.map(({ inode, offset, digest }) => ({
    inode,
    offset,
    digest,
    line: 1,
    head: { size: 0, digest: "" },
    modified: 0,
  }));
  return { since: savedAt, logs: [{ since: savedAt, files }], states: {} };
}

/** Makes a rename last. Windows and some network file systems cannot do this. */
function flushFolder(folder: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(folder, "r");
    fsyncSync(descriptor);
  } catch {
    // A power cut can then bring back the checkpoint before, which only repeats lines.
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function fieldsOf(value: unknown): Record<string, unknown> {
  return Object(value) as Record<string, unknown>;
}

function isListOf<T>(value: unknown, isItem: (item: unknown) => item is T): value is T[] {
  return Array.isArray(value) && value.every(isItem);
}

function isCount(value: unknown): boolean {
  return Number.isSafeInteger(value) && Number(value) >= 0;
}

function isPlace(value: unknown): value is Place {
  const { inode, offset, digest } = fieldsOf(value);
  return typeof inode === "string" && typeof digest === "string" && isCount(offset);
}

function isSavedFile(value: unknown): value is SavedFile {
  const { line, head, modified } = fieldsOf(value);
  const { size, digest } = fieldsOf(head);
  const hasHead = isCount(size) && typeof digest === "string";
  return isPlace(value) && isCount(line) && hasHead && typeof modified === "number";
}

function isSavedLog(value: unknown): value is SavedLog {
  const { path, since, files } = fieldsOf(value);
  return typeof path === "string" && typeof since === "number" && isListOf(files, isSavedFile);
}

function isCheckpoint(value: unknown): value is Checkpoint {
  const { since, logs, states } = fieldsOf(value);
  const hasStates = typeof states === "object" && states !== null;
  return typeof since === "number" && isListOf(logs, isSavedLog) && hasStates;
}
