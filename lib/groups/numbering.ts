import { detachText } from "../values/detach.js";

/** Numbers a few names, such as those of fields, from 0 in first-seen order. */
export class Numbering {
  readonly names: string[] = [];
  private readonly numbers = new Map<string, number>();

  constructor(names: readonly string[] = []) {
    for (const name of names) this.numberOf(name);
  }

  numberOf(name: string): number {
    let number = this.numbers.get(name);
    if (number === undefined) {
      number = this.names.push(detachText(name)) - 1;
      this.numbers.set(this.names[number], number);
    }
    return number;
  }

  /** A function from the numbers that another thread gave to its names, to the numbers here. */
  translating(names: readonly string[]): (number: number) => number {
    const own = new Int32Array(names.length).fill(-1);
    return (number) => {
      if (own[number] < 0) own[number] = this.numberOf(names[number]);
      return own[number];
    };
  }
}
