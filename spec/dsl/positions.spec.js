import { expect } from "chai";
import { failureIn, outputOf } from "./programs.js";

const records = [{ a: 1, b: 2 }];
const NOT_INTS = ['"a"', '""', "1.5", "true", "{}"];

describe("positional names and values", () => {
  it("are errors to read at what is not an int", async () => {
    for (const position of NOT_INTS) {
      const [{ name, value }] = await outputOf(
        `$name = $[[${position}]]; $value = $[[[${position}]]]`,
        records,
        { onWarning() {} },
      );
      expect(name.reason).to.include("$[[...]] cannot use");
      expect(value.reason).to.include("$[[[...]]] cannot use");
    }
  });

  it("stop the job when assigned to at what is not an int", async () => {
    for (const position of NOT_INTS) {
      for (const target of [`$[[${position}]]`, `$[[[${position}]]]`, `$[[[${position}]]][1]`]) {
        const error = await failureIn(`${target} = "new"`, records);
        expect(error.message, target).to.include("the position of a field must be an int");
      }
    }
  });

  it("change nothing at an absent position, or past the fields", async () => {
    for (const at of ["$nosuch", "0", "3", "-3"]) {
      const program = `$[[${at}]] = "x"; $[[[${at}]]] = 9; $c = $[[${at}]]; $d = $[[[${at}]]]`;
      expect(await outputOf(program, records), at).to.eql(records);
    }
  });

  it("take compound assignments and unset", async () => {
    expect(await outputOf('$[[1]] .= "x"; $[[[1]]] += 4; unset $[[[-1]]]', records)).to.eql([
      { ax: 5 },
    ]);
    expect(await outputOf('unset $[["a"]], $[[["a"]]]', records)).to.eql(records);
  });
});
