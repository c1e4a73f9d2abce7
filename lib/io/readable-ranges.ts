/** A file or a URL of which any range can be read. */
export interface RandomAccess {
  readonly size: number;
  /** What a server gives to tell one state of a file from another: its ETag, or else its time. */
  readonly version?: string;
  /** Exactly these bytes, which must lie within the size. */
  read(position: number, length: number): Promise<Buffer>;
  /** As `read`, for a local file. It works even after `close`, unless the file has changed. */
  readNow?(position: number, length: number): Buffer;
  close(): void;
}
