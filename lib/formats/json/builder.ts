import type { Token } from "stream-json/core/parser.js";
import type { Inference } from "../../values/inference.js";
import type { Collection, Value } from "../../values/value.js";

/** Builds one value from the tokens of stream-json, whose own assembler loses spelling and order. */
export class JsonBuilder {
  value: Value = undefined;
  private readonly open: Collection[] = [];
  private key = "";
  private text = "";

  constructor(private readonly inference: Inference) {}

  /** Says whether the value is whole. */
  take(token: Token): boolean {
    switch (token.name) {
      case "startObject":
        this.open.push(this.add(new Map()));
        return false;
      case "startArray":
        this.open.push(this.add([]));
        return false;
      case "endObject":
      case "endArray":
        this.open.pop();
        break;
      case "keyValue":
        this.key = token.value;
        return false;
      case "stringChunk":
        this.text += token.value;
        return false;
      case "endString":
        this.add(this.text);
        this.text = "";
        break;
      case "numberValue":
        this.add(this.inference(token.value, 0, token.value.length));
        break;
      case "trueValue":
      case "falseValue":
      case "nullValue":
        this.add(token.value);
        break;
      default:
        return false;
    }
    return this.open.length === 0;
  }

  private add<T extends Value>(value: T): T {
    const parent = this.open.at(-1);
    if (parent === undefined) this.value = value;
    else if (Array.isArray(parent)) parent.push(value);
    else parent.set(this.key, value);
    return value;
  }
}
