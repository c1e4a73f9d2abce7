import { writeFileSync } from "node:fs";
import { expect } from "chai";
import fc from "fast-check";
import { runHere } from "../cli/in-process.js";
import { holdsFor } from "../support/properties.js";
import { useFolder } from "../support/streams.js";
import { fileOf, FLOAT_USES, GROUPING_USES, recipes, WHOLE_INPUT_USES } from "./random-records.js";

describe("partial results", () => {
  const inFolder = useFolder();

  async function outputOf(flags, format, use) {
    const line = `--i${format} --ojsonl ${flags} ${use} ${inFolder("in")}`;
    const { status, stdout, stderr } = await runHere(line);
    expect(status, stderr).to.equal(0);
    return stdout;
  }

  function expectCloseRecords(actual, expected, tolerance) {
    const [ours, theirs] = [actual, expected].map((text) => text.split(/(-?[.\d]+)/));
    expect(ours).to.have.length(theirs.length);
    ours.forEach((piece, index) => {
      if (piece === theirs[index]) return;
      const wanted = Number(theirs[index]);
      expect(Number(piece)).to.be.closeTo(wanted, tolerance * Math.abs(wanted));
    });
  }

  for (const use of [...GROUPING_USES, ...WHOLE_INPUT_USES]) {
    it(`merge into the result of one run: ${use}`, () =>
      holdsFor(5, recipes, fc.integer({ min: 1, max: 1500 }), async (recipe, partSize) => {
        writeFileSync(inFolder("in"), fileOf(recipe, 60, 5));
        const inParts = await outputOf(`--threads 1 --part-size ${partSize}`, recipe.format, use);
        expect(inParts).to.equal(await outputOf("--threads 1", recipe.format, use));
      }));
  }

  it("merge into the same float sums and moments, to twelve digits", async () => {
    const recipe = { seed: 1, values: ["0.1", "7", "2.50"], format: "dkvp", isSparse: false };
    writeFileSync(inFolder("in"), fileOf(recipe, 60_000, 1));
    // Moments are compensated past 50,000 values, which only the whole file has.
    const [sums, ...moments] = FLOAT_USES;
    const uses = [sums, ...moments.map((use) => use.replace(" -g k", ""))];
    for (const use of [...uses, "put '$w = $u + 2000' then stats1 -a var,skewness -f u,w"]) {
      const inParts = await outputOf("--threads 1 --part-size 50000", "dkvp", use);
      expectCloseRecords(inParts, await outputOf("--threads 1", "dkvp", use), 1e-12);
    }
  });

  it("keep sums of ints exact past 2^53, and make them floats past 64 bits", async () => {
    const lines = [
      "a,9007199254740991",
      "a,2",
      "b,9223372036854775807",
      "a,9007199254740993",
      "b,1",
    ];
    writeFileSync(inFolder("in"), `k,x\n${lines.join("\n")}\n`);
    expect(await outputOf("--threads 1 --part-size 1", "csv", "stats1 -a sum -f x -g k")).to.equal(
      '{"k": "a", "x_sum": 18014398509481986}\n{"k": "b", "x_sum": 9223372036854776000}\n',
    );
  });

  it("come from real threads, and spill once they are merged", async () => {
    const values = ["2.50", "9007199254740993", '"é"', "null", '{"m":1}'];
    writeFileSync(
      inFolder("in"),
      fileOf({ seed: 2, values, format: "jsonl", isSparse: true }, 1500, 500),
    );
    for (const use of GROUPING_USES.filter((words) => /^stats1|^uniq -a -c/.test(words))) {
      const flags = "--threads 2 --part-size 10000 --memory-limit 1K";
      expect(await outputOf(flags, "jsonl", use)).to.equal(
        await outputOf("--threads 1", "jsonl", use),
      );
    }
  });
});
