// Small ways to run programs in specs.
import { put } from "millrace";
import { collect, failureOf } from "../support/streams.js";

/** The records that a program gives. A spec that is about warnings passes its own `onWarning`. */
export function outputOf(source, records = [{}], options = {}) {
  return collect(records, put(source, { onWarning() {}, ...options }));
}

/** What a program prints, line by line. */
export async function printedBy(source, records = [{}], options = {}) {
  let text = "";
  await outputOf(source, records, { ...options, print: (more) => (text += more) });
  return text.split("\n").slice(0, -1);
}

/** The value of an expression, after some statements, as plain JavaScript. */
export async function valueOf(expression, statements = "", options = {}) {
  const [record] = await outputOf(`${statements}; $value = ${expression}`, [{}], options);
  return record.value;
}

/** The error with which a program is refused when its stage is made. */
export function refusalOf(source, options) {
  try {
    put(source, options);
  } catch (error) {
    return error;
  }
  throw new Error("expected the program to be refused, but it was not");
}

/** The error with which a program fails as it runs. */
export function failureIn(source, records = [{}], options = {}) {
  return failureOf(collect(records, put(source, options)));
}
