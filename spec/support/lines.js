import { readDkvp, writeDkvp } from "millrace";
import { textOf } from "./streams.js";

/** Runs stages on lines such as `a=1,b=2`, which show the order and the spelling of fields. */
export async function linesAfter(lines, ...stages) {
  const text = await textOf(`${lines.join("\n")}\n`, readDkvp(), ...stages, writeDkvp());
  return text.split("\n").slice(0, -1);
}
