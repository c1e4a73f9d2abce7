import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect } from "chai";
import { ROOT } from "../support/doc-examples.js";
import { until, useFolder } from "../support/streams.js";

const TARGET = import.meta.resolve("millrace/pino");

/** A program that has `log`, a real pino logger, and `stream`, its transport. */
function sourceOf(options, program, target = TARGET) {
  return `
    const pino = require("pino");
    const stream = pino.transport(${JSON.stringify({ target, options })});
    const log = pino({ base: undefined, timestamp: false }, stream);
    ${program}`;
}

function logging(options, program, target) {
  return spawnSync(process.execPath, ["-e", sourceOf(options, program, target)], {
    cwd: ROOT,
    encoding: "utf8",
  });
}

describe("the pino transport", () => {
  const path = useFolder();
  const MANY = "for (let n = 1; n <= 20000; n++) log[n % 4 ? 'info' : 'error']({ n }, 'step');";

  for (const [ending, last] of [
    ["runs out of work", ""],
    ["calls process.exit", "process.exit(0);"],
  ]) {
    it(`loses nothing when the program ${ending}`, () => {
      const options = {
        chain: "filter '$level >= 50' then cut -f n,msg",
        destination: path("logs/errors.csv"),
        mkdir: true,
      };
      expect(logging(options, MANY + last)).to.include({ status: 0, stderr: "" });
      const lines = readFileSync(options.destination, "utf8").trimEnd().split("\n");
      expect([lines.length, lines[0], lines.at(-1)]).to.eql([5001, "n,msg", "20000,step"]);
    });

    it(`loses nothing at the end of a pipeline of transports when the program ${ending}`, () => {
      const destination = path("count.csv");
      const pipeline = [{ target: TARGET, options: { chain: "count", destination } }];
      const program = `const log = require("pino")(${JSON.stringify({ transport: { pipeline } })});`;
      const outcome = spawnSync(process.execPath, ["-e", program + MANY + last], { cwd: ROOT });
      expect(outcome.status).to.equal(0);
      expect(readFileSync(destination, "utf8")).to.equal("count\n20000\n");
    });

    it(`writes a summary to standard output when the program ${ending}`, () => {
      const { stdout } = logging({ chain: "count -g level", format: "dkvp" }, MANY + last);
      expect(stdout).to.equal("level=30,count=15000\nlevel=50,count=5000\n");
    });
  }

  it("reports and skips a stray line, keeps number text, and appends", () => {
    writeFileSync(path("app.log"), "before\n");
    const { status, stderr } = logging(
      { destination: path("app.log") },
      `stream.write('oops\\n{"ms":1.50}\\n'); log.info("after");`,
    );
    expect(status).to.equal(0);
    expect(stderr).to.contain("line 1").and.contain('"oops"');
    expect(readFileSync(path("app.log"), "utf8")).to.equal(
      'before\n{"ms": 1.50}\n{"level": 30, "msg": "after"}\n',
    );
  });

  it("takes variables, and functions from a target of the program's own", () => {
    const source = `
      import transport from ${JSON.stringify(TARGET)};
      export default (options) => transport({ ...options, functions: { twice: (n) => 2 * n } });`;
    writeFileSync(path("target.mjs"), source);
    const options = { chain: "put '$n = twice(@base)' then cut -f n", variables: { base: 21 } };
    const { stdout } = logging(options, "log.info('x');", path("target.mjs"));
    expect(stdout).to.equal('{"n": 42}\n');
  });

  it("tells the program of a bad chain, and of a destination that fails", () => {
    const listening = "stream.on('error', (error) => console.log(error.message)); log.info('x');";
    expect(logging({ chain: "srot -f a" }, listening).stdout).to.contain('Did you mean "sort"?');
    expect(logging({ destination: path("missing/app.log") }, listening).stdout).to.contain(
      "no such file or directory",
    );
  });

  it("loses nothing when its output is read slowly", async () => {
    // Using process.stdout makes the pipe one that refuses a write when it is full.
    const source = sourceOf({}, `process.stdout.write(""); console.error("started"); ${MANY}`);
    const child = spawn(process.execPath, ["-e", source], { cwd: ROOT });
    await once(child.stderr, "data");
    await setTimeout(1000);
    expect((await text(child.stdout)).trimEnd().split("\n")).to.have.length(20000);
  });

  it("reports a failure that comes while the program is exiting", () => {
    const { stdout, stderr } = logging({ format: "csv" }, "log.info('a'); log.info({ n: 1 });");
    expect(stdout).to.equal("level,msg\n30,a\n");
    expect(stderr).to.match(/^millrace: .*line 2/);
  });

  it("compresses a destination whose name says so, also when it adds to it", () => {
    const options = { destination: path("app.tsv.gz") };
    for (const message of ["one", "two"]) logging(options, `log.info("${message}");`);
    expect(String(gunzipSync(readFileSync(options.destination)))).to.equal(
      "level\tmsg\n30\tone\n30\ttwo\n",
    );
  });

  it("leaves a whole gzip file when a signal ends the program, and mends one that was cut off", async () => {
    const options = { destination: path("app.csv.gz") };
    const written = () => String(gunzipSync(readFileSync(options.destination)));
    const source = sourceOf(options, "log.info('one'); setInterval(() => {}, 1000);");
    const child = spawn(process.execPath, ["-e", source], { cwd: ROOT });
    await until(() => statSync(options.destination, { throwIfNoEntry: false })?.size > 0);
    child.kill("SIGTERM");
    await once(child, "close");
    expect(written()).to.equal("level,msg\n30,one\n");

    appendFileSync(options.destination, gzipSync("30,two\n").subarray(0, -8));
    expect(logging(options, "log.info('three');").stderr).to.contain("has been mended");
    expect(written()).to.equal("level,msg\n30,one\n30,two\n30,three\n");
  });

  const target = { target: TARGET, options: { format: "csv" } };
  for (const [how, transport] of Object.entries({
    alone: { ...target, dedupe: true },
    "among targets": {
      targets: [
        { ...target, level: "audit" },
        { target: "pino/file", level: "fatal" },
      ],
      dedupe: true,
    },
    "at the end of a pipeline": { pipeline: [target] },
  })) {
    it(`works ${how}, for a logger with levels of its own`, () => {
      const options = { base: null, timestamp: false, customLevels: { audit: 35 }, transport };
      const program = `require("pino")(${JSON.stringify(options)}).audit("seen");`;
      const result = spawnSync(process.execPath, ["-e", program], { cwd: ROOT, encoding: "utf8" });
      expect(result).to.include({ status: 0, stderr: "", stdout: "level,msg\n35,seen\n" });
    });
  }
});
