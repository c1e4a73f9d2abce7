// A browser has no files. The library's nameless temporary files, in which it keeps a large
// Parquet file or workbook while it reads it, are held in memory.

const files = new Map<number, Buffer>();
let lastDescriptor = 0;

export function existsSync(): boolean {
  return false;
}

export function openSync(path: string, flags: string): number {
  if (flags !== "wx+") throw new Error(`a browser cannot open ${path}`);
  files.set(++lastDescriptor, Buffer.alloc(0));
  return lastDescriptor;
}

/** No file here has a name, so there is none to remove. */
export function unlinkSync(): void {
  return;
}

export function writeSync(
  descriptor: number,
  bytes: Buffer,
  offset: number,
  length: number,
  position: number,
): number {
  let file = contentsOf(descriptor);
  if (position + length > file.length) {
    file = Buffer.concat([file], 2 * (position + length));
    files.set(descriptor, file);
  }
  return bytes.copy(file, position, offset, offset + length);
}

export function readSync(
  descriptor: number,
  bytes: Buffer,
  offset: number,
  length: number,
  position: number,
): number {
  return contentsOf(descriptor).copy(bytes, offset, position, position + length);
}

export function closeSync(descriptor: number): void {
  files.delete(descriptor);
}

function contentsOf(descriptor: number): Buffer {
  const file = files.get(descriptor);
  if (!file) throw new Error("the temporary file is closed");
  return file;
}
