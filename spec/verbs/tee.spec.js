import { createWriteStream, existsSync, readFileSync, writeFileSync } from "node:fs";
import { Writable } from "node:stream";
import { pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";
import { expect } from "chai";
import { cat, head, readFiles, seqgen, tee, writeCsv } from "millrace";
import { collect, failureOf, millrace, textOf, useFolder } from "../support/streams.js";

describe("tee", () => {
  const path = useFolder();
  const read = (name) => readFileSync(path(name), "utf8");
  const records = [{ a: 1 }, { a: 2 }];

  it("writes the records as they were, and passes them on", async () => {
    const passed = await collect(records, tee({ to: path("out.csv") }), cat({ counter: "n" }));
    expect(passed).to.eql([
      { n: 1, a: 1 },
      { n: 2, a: 2 },
    ]);
    expect(read("out.csv")).to.equal("a\n1\n2\n");
  });

  it("writes a byte-order mark only at the start of a file that it adds to", async () => {
    const options = { to: path("out.csv"), append: true, format: { format: "csv", bom: true } };
    for (const record of records) await collect([record], tee(options));
    expect(read("out.csv")).to.equal("\ufeffa\n1\na\n2\n");
  });

  it("takes a file: URL", async () => {
    await collect(records, tee({ to: pathToFileURL(path("a b.csv")) }));
    expect(read("a b.csv")).to.equal("a\n1\n2\n");
  });

  it("replaces a file, or adds to it", async () => {
    writeFileSync(path("out"), "old\n");
    await collect([], tee({ to: path("out"), format: "dkvp" }));
    expect(read("out")).to.equal("");
    await collect(records, tee({ to: path("out"), format: "dkvp" }));
    await collect(
      records,
      tee({ to: path("out"), format: { format: "csv", header: false }, append: true }),
    );
    expect(read("out")).to.equal("a=1\na=2\n1\n2\n");
  });

  it("writes all records although a later stage wants only one", async () => {
    await collect(seqgen({ stop: 5000 }), tee({ to: path("out.csv") }), head({ count: 1 }));
    expect(read("out.csv").trim().split("\n")).to.have.length(5001);
  });

  it("finishes the file with what came before a failure", async () => {
    await failureOf(collect([{ a: 1 }, "not a record"], tee({ to: path("out.json") })));
    expect(JSON.parse(read("out.json"))).to.eql([{ a: 1 }]);
  });

  describe("to a file that is being read", () => {
    const run = (...words) => millrace(["--csv", ...words, "in.csv"], { cwd: path() });
    beforeEach(() => writeFileSync(path("in.csv"), "a\n1\n"));

    it("is refused, as are redirects and split, and the file is kept", async () => {
      for (const words of [
        ["tee", "./in.csv"],
        ["put", 'tee > "in.csv", $*'],
        ["put", 'begin { print > "in.csv", "x" }'],
      ]) {
        expect(run(...words).stderr).to.include("cannot write a file that the same pipeline reads");
      }
      const error = await failureOf(
        collect(readFiles(path("in.csv")), tee({ to: path("in.csv") })),
      );
      expect(error.code).to.equal("BAD_OPTION");
      expect(read("in.csv")).to.equal("a\n1\n");

      writeFileSync(path("split_1.csv"), "a\n2\n");
      expect(run("split", "-n", "1", "split_1.csv").status).to.equal(1);
      expect(read("split_1.csv")).to.equal("a\n2\n");
    });

    it("is allowed once the input has ended", () => {
      expect(run("put", "-q", '@a = $a; end { print > "in.csv", @a + 1 }').status).to.equal(0);
      expect(read("in.csv")).to.equal("2\n");
    });
  });

  it("packs a file whose name ends in .gz", async () => {
    const numbers = await collect(seqgen({ stop: 3000 }), tee({ to: path("out.csv.gz") }));
    expect(gunzipSync(readFileSync(path("out.csv.gz"))).toString()).to.equal(
      await textOf(numbers, writeCsv()),
    );
  });

  it("reports a file that cannot be made", async () => {
    const error = await failureOf(collect(records, tee({ to: path("no/out.csv") })));
    expect(error).to.include({ code: "IO_FAILED", file: path("no/out.csv") });
  });

  it("reports a full disk", async function () {
    if (!existsSync("/dev/full")) this.skip();
    const error = await failureOf(collect(records, tee({ to: "/dev/full", format: "csv" })));
    expect(error.message).to.equal("/dev/full: cannot write: no space left on device");
  });

  describe("to a command", () => {
    const piping = { format: "dkvp", pipe: true, allowShell: true };

    it("needs allowShell", () => {
      expect(() => tee({ to: "cat", pipe: true }))
        .to.throw()
        .with.property("code", "SHELL_NOT_ALLOWED");
    });

    it("prints all that the command writes", async () => {
      let printed = "";
      const print = (text) => (printed += text);
      await collect(seqgen({ stop: 50_000 }), tee({ to: "tr i I; printf end", ...piping, print }));
      const lines = Array.from({ length: 50_000 }, (_, index) => `I=${index + 1}\n`);
      expect(printed).to.equal(`${lines.join("")}end`);
    });

    it("lets the command stop reading", async () => {
      const passed = await collect(seqgen({ stop: 50_000 }), tee({ to: "true", ...piping }));
      expect(passed).to.have.length(50_000);
    });

    it("lets the command finish after a failure, and ends one that does not", async () => {
      const stage = tee({
        to: 'cat > "$OUT"; echo $$ > "$OUT.pid"; exec sleep 60',
        ...piping,
        env: { PATH: process.env.PATH, OUT: path("out") },
      });
      const closed = new Promise((resolve) => stage.on("close", resolve));
      await failureOf(collect([{ a: 1 }, "not a record"], stage));
      await closed;
      expect(read("out")).to.equal("a=1\n");
      expect(() => process.kill(Number(read("out.pid")), 0)).to.throw("ESRCH");
    });

    it("fails when the command does", async () => {
      const error = await failureOf(collect(records, tee({ to: "exit 3", ...piping })));
      expect(error).to.include({
        code: "IO_FAILED",
        reason: 'the command "exit 3" ended with status 3',
      });
    });
  });

  describe("to a stream", () => {
    it("writes bytes, and ends the stream", async () => {
      const stream = createWriteStream(path("out.csv"));
      await collect(records, tee({ to: stream }));
      expect(stream.writableFinished).to.equal(true);
      expect(read("out.csv")).to.equal("a\n1\n2\n");
    });

    it("gives records to one in object mode", async () => {
      const seen = [];
      const write = (record, _, done) => {
        seen.push(record);
        setImmediate(done);
      };
      await collect(records, tee({ to: new Writable({ objectMode: true, write }) }));
      expect(seen).to.eql(records);
    });

    it("fails when the stream does", async () => {
      const stream = new Writable({ write: (_, __, done) => done(new Error("gone")) });
      const error = await failureOf(collect(records, tee({ to: stream })));
      expect(error).to.include({ code: "IO_FAILED", reason: "cannot write to the stream: gone" });
    });
  });
});
