import { writeFileSync } from "node:fs";
import { Readable } from "node:stream";
import { expect } from "chai";
import { count, countDistinct, head, stats1, uniq } from "millrace";
import { runHere } from "../cli/in-process.js";
import { holdsFor } from "../support/properties.js";
import {
  collect,
  failureOf,
  itOnLinux,
  millrace,
  numbered,
  openFiles,
  until,
  useFolder,
} from "../support/streams.js";
import { fileOf, FLOAT_USES, GROUPING_USES, ORDERED_USES, recipes } from "./random-records.js";

describe("groups past the memory limit", () => {
  const inFolder = useFolder();
  const { TMPDIR } = process.env;

  beforeEach(() => {
    process.env.TMPDIR = inFolder();
  });

  afterEach(() => {
    if (TMPDIR === undefined) delete process.env.TMPDIR;
    else process.env.TMPDIR = TMPDIR;
  });

  const run = (flags, use) => runHere(`--threads 1 --ojsonl ${flags} ${use} ${inFolder("in")}`);

  /** It also checks that the limit was reached, by taking the folder for temporary files away. */
  async function expectSameOnDisk(format, use) {
    const inMemory = await run(`--i${format}`, use);
    expect(inMemory.status, inMemory.stderr).to.equal(0);
    const limited = `--i${format} --memory-limit 1K`;
    expect(await run(limited, use)).to.eql(inMemory);

    process.env.TMPDIR = inFolder("missing");
    expect((await run(limited, use)).stderr).to.include("temporary file");
    process.env.TMPDIR = inFolder();
  }

  for (const use of [...GROUPING_USES, ...FLOAT_USES, ...ORDERED_USES]) {
    it(`give the same digits in the same order: ${use}`, () =>
      holdsFor(2, recipes, async (recipe) => {
        writeFileSync(inFolder("in"), fileOf(recipe, 2500, 900));
        await expectSameOnDisk(recipe.format, use);
      }));
  }

  it("give the same digits when a group's rows are written in several blocks", async () => {
    const values = ["0.1", "7", "9007199254740993"];
    writeFileSync(inFolder("in"), fileOf({ seed: 4, values, format: "dkvp" }, 12_000, 900));
    for (const use of FLOAT_USES) await expectSameOnDisk("dkvp", use);
  });

  it("give the same percentiles and modes when only the values are too many", () =>
    holdsFor(4, recipes, async (recipe) => {
      writeFileSync(inFolder("in"), fileOf(recipe, 6000, 3));
      await expectSameOnDisk(
        recipe.format,
        "stats1 -a p0,p30,p99,mad,mode,antimode,distinct_count -f x,y,u -g k",
      );
    }));

  it("do so for one group whose values cannot be read back at once", async () => {
    const values = [
      "2.5",
      "2.50",
      "2.500",
      "9007199254740993",
      "9007199254740992.0",
      '"abc"',
      '""',
    ];
    writeFileSync(inFolder("in"), fileOf({ seed: 3, values, format: "dkvp" }, 70_000, 1));
    await expectSameOnDisk("dkvp", "stats1 -a p0,p10,p20,p30,p60,p100,mad -f x");
    await expectSameOnDisk("dkvp", "cut -f u then summary -a distinct_count,mode,median");
  });

  it("divide a partition again when that is still too large", async () => {
    const counts = await collect(numbered(30_000), count({ groupBy: ["n"], memoryLimit: 1 }));
    expect(counts).to.have.length(30_000);
    expect(counts.findIndex((group, n) => group.n !== n || group.count !== 1)).to.equal(-1);
  });

  it("keep a program's dates", async () => {
    const records = numbered(3000).map(({ n }) => ({ day: new Date(n % 2000) }));
    const counted = await collect(records, uniq({ all: true, withCounts: true, memoryLimit: 1 }));
    expect(counted).to.eql(
      records.slice(0, 2000).map(({ day }, n) => ({ count: n < 1000 ? 2 : 1, day })),
    );
  });

  itOnLinux("leave no temporary file open after an error", async () => {
    const memoryLimit = 1;
    const stages = [
      countDistinct({ fields: ["n"], memoryLimit }),
      stats1({ accumulators: ["p50"], fields: ["n"], memoryLimit }),
      head({ groupBy: ["n"], memoryLimit }),
    ];
    for (const stage of stages) {
      let openAtFailure;
      function* failing() {
        yield* numbered(10_000);
        openAtFailure = openFiles(inFolder());
        throw new Error("broken input");
      }
      expect((await failureOf(collect(Readable.from(failing()), stage))).message).to.equal(
        "broken input",
      );
      expect(openAtFailure).not.to.eql([]);
      await until(() => stage.closed);
      expect(openFiles(inFolder())).to.eql([]);
    }
  });

  it("fit a heap that is too small for an object for each", () => {
    const words =
      "--memory-limit 8M seqgen --start 1 --stop 300000 then stats1 -a sum,p50 -f i -g i then tail -n 1";
    const env = { NODE_OPTIONS: "--max-old-space-size=48", TMPDIR: inFolder() };
    expect(millrace(words.split(" "), { env })).to.eql({
      status: 0,
      stdout: "i=300000,i_sum=300000,i_p50=300000\n",
      stderr: "",
    });
  });
});
