// The option `allowNan`: the words that Python and others write for floats that JSON lacks.
import { JsonCursor, JsonSyntaxError } from "../../text/json-parser.js";
import type { Inference } from "../../values/inference.js";
import type { Value } from "../../values/value.js";

const WORDS = ["NaN", "Infinity", "-Infinity"];

/** It builds each value at once, so it is for the records that the usual cursor has refused. */
export class SpecialFloatCursor extends JsonCursor {
  override readValue(depth = 0): Value {
    this.peek();
    const { text, at } = this;
    for (const word of WORDS) {
      const start = text.slice(at, at + word.length);
      if (start === word) {
        this.at += word.length;
        return Number(word);
      }
      if (start !== "" && word.startsWith(start)) {
        throw new JsonSyntaxError(`expected ${word} but found the end of the text`, text.length);
      }
    }
    return super.readValue(depth);
  }
}

/** Valid numbers that no program writes, which stand for the words while the text is tokenized. */
const STAND_INS = new Map(WORDS.map((word, index) => [`-0.0E-00000${index}`, word]));
const STAND_IN_OF = new Map([...STAND_INS].map(([standIn, word]) => [word, standIn]));

/** An escape, a quote, a whole word, or at the very end what may be the start of either. */
const TOKEN = /\\[^]|"|NaN|-?Infinity|(?:\\|Na?|-|-?I[nfit]*)$/g;

/** For a tokenizer that knows only strict JSON. */
export class SpecialFloatFilter {
  private isInString = false;
  private held = "";

  filter(text: string, isLast: boolean): string {
    const whole = this.held + text;
    this.held = "";
    return whole.replace(TOKEN, (token) => {
      const standIn = STAND_IN_OF.get(token);
      if (standIn !== undefined) return this.isInString ? token : standIn;
      if (token === '"') this.isInString = !this.isInString;
      if (token === '"' || isLast || (token.startsWith("\\") && token.length === 2)) return token;
      this.held = token;
      return "";
    });
  }

  /** Turns the stand-ins back into their floats. */
  static restoring(inference: Inference): Inference {
    return (text, start, end) => {
      const word = STAND_INS.get(text.slice(start, end));
      return word === undefined ? inference(text, start, end) : Number(word);
    };
  }
}
