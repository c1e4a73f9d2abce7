// Tables of expressions and what they give.
import { expect } from "chai";
import { put } from "millrace";
import { collect } from "./streams.js";

/** The value of an expression as JSON on one line, but `absent`, `error` and `float 2` as such. */
export async function shown(expression, options = {}) {
  const program = `
    result = ${expression};
    $type = typeof(result);
    $json = json_stringify(result);
  `;
  const [{ type, json }] = await collect([{}], put(program, options));
  if (type === "absent" || type === "error") return type;
  return type === "float" && /^-?\d+$/.test(json) ? `float ${json}` : json;
}

/** A test that each expression, a key, gives its value. */
export function gives(table, options) {
  return async () => {
    for (const [expression, expected] of Object.entries(table)) {
      expect(await shown(expression, options), expression).to.equal(expected);
    }
  };
}
