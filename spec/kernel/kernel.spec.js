import { execFileSync } from "node:child_process";
import { expect } from "chai";
import fc from "fast-check";
import { loadKernel } from "../../build/kernel/kernel.js";
import { EncodedLayout } from "../../build/formats/core/simd/layout.js";
import { RowTable } from "../../build/formats/core/simd/row-table.js";
import { Row } from "../../build/records/row.js";
import { holds } from "../support/properties.js";
import { CLI } from "../support/streams.js";

/** The kernel's text for a number, or nothing if it leaves that to JavaScript. */
function printed(number) {
  const kernel = loadKernel();
  const { LAYOUT, OUTPUT } = kernel.constants;
  const row = Row.from([["x", number]]);
  const layout = new EncodedLayout({ labels: ["", ""], values: { kind: "json" } }, row);
  kernel.bytes.set(layout.bytes, LAYOUT);
  const listed = new RowTable(kernel).fill([row], 0, 1, layout);
  if (kernel.exports.printRows(listed, 1, 0, false) === 0) return undefined;
  return kernel.bytes.toString("latin1", OUTPUT, OUTPUT + kernel.exports.outputLength.value);
}

describe("the kernel", () => {
  it("prints the shortest digits of a double, as JavaScript does", () =>
    holds(
      fc.array(fc.double({ min: 1e-4, max: 1e15 - 1, noNaN: true }), { minLength: 50 }),
      async (numbers) => {
        for (const number of numbers) expect(printed(number)).to.be.oneOf([`${number}`, undefined]);
      },
    ));

  it("prints the numbers around the powers of two and of ten", () => {
    for (const base of [2, 10]) {
      for (let power = base ** -3; power < 1e11; power *= base) {
        for (const step of [-2, -1, 0, 1, 2]) {
          const number = -power * (1 + step * 2 ** -53);
          expect(printed(number)).to.equal(`${number}`);
        }
      }
    }
  });

  it("is not needed: the command gives the same without WebAssembly", () => {
    const input = `a,b\n${'"é,1",2.5\n'.repeat(20_000)}`;
    const outputWith = (...flags) =>
      execFileSync(process.execPath, [...flags, CLI, "--icsv", "--ojsonl", "put", "$c = $b / 3"], {
        input,
        encoding: "utf8",
        maxBuffer: Infinity,
      });
    const expected = '{"a": "é,1", "b": 2.5, "c": 0.8333333333333334}\n'.repeat(20_000);
    expect(outputWith() === expected).to.equal(true);
    expect(
      outputWith("--import=data:text/javascript,delete globalThis.WebAssembly") === expected,
    ).to.equal(true);
  });
});
