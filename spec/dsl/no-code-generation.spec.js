import { execFileSync } from "node:child_process";
import { expect } from "chai";
import { ROOT } from "../support/doc-examples.js";

describe("a host that forbids generating code", () => {
  it("gets an error with a hint from put, and can use all else", () => {
    const program = `import * as m from "millrace";
      try { m.put("$a = 1") } catch (error) { console.log(error.name, error.code, error.hint) }
      const stages = [m.readCsv(), m.filter((r) => r.a > 1), m.map((r) => r), m.chain("stats1 -a sum -f a")];
      console.log(await m.flow("a\\n1\\n2\\n", ...stages).toArray());`;
    const flags = ["--disallow-code-generation-from-strings", "--input-type=module", "-e"];
    const output = execFileSync(process.execPath, [...flags, program], { cwd: ROOT });
    expect(String(output)).to.match(
      /^MillraceError UNSUPPORTED .*map\(\).*\n\[ \{ a_sum: 2 \} \]\n$/,
    );
  });
});
