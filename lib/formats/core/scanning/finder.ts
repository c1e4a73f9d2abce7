/**
 * Finds a separator from left to right. It remembers a hit beyond the current line, so that a
 * separator which most lines lack is not searched for through the whole chunk again and again.
 */
export class Finder {
  private text = "";
  private from = 0;
  private hit = -1;

  constructor(readonly separator: string) {}

  /** The position of the first separator that lies within `from` to `end`, or else `end`. */
  find(text: string, from: number, end: number): number {
    if (from > this.hit || from < this.from || text !== this.text) {
      const at = text.indexOf(this.separator, from);
      this.text = text;
      this.from = from;
      this.hit = at < 0 ? text.length : at;
    }
    return this.hit + this.separator.length <= end ? this.hit : end;
  }
}
