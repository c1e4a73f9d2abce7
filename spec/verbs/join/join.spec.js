import { writeFileSync } from "node:fs";
import { PassThrough, Readable } from "node:stream";
import { expect } from "chai";
import fc from "fast-check";
import { chain, command, join, readFiles } from "millrace";
import { linesAfter } from "../../support/lines.js";
import { holds } from "../../support/properties.js";
import { collect, failureOf, millrace, textOf, useFolder } from "../../support/streams.js";

describe("join", () => {
  const path = useFolder();
  const left = [{ k: 1, l: "a" }, { l: "none" }, { k: 2, l: "b" }, { k: 1, l: "c" }];
  const right = ["r=x,k=1", "r=y,k=3"];
  const pairs = ["k=1,l=a,r=x", "k=1,l=c,r=x"];

  it("pairs a right record with each left one", async () => {
    expect(await linesAfter(right, join({ left, on: ["k"] }))).to.eql(pairs);
  });

  it("passes on what has no partner", async () => {
    const stage = join({ left, on: ["k"], paired: false, unpairedLeft: true, unpairedRight: true });
    expect(await linesAfter(right, stage)).to.eql(["r=y,k=3", "k=2,l=b", "l=none"]);
  });

  it("renames join fields and prefixes the others, also without a partner", async () => {
    const stage = join({
      left: [
        { a: 1, v: "l", dropped: 0 },
        { a: 2, v: "m", dropped: 0 },
      ],
      on: ["k"],
      leftOn: ["a"],
      rightOn: ["b"],
      leftFields: ["v"],
      leftPrefix: "L",
      rightPrefix: "R",
      unpairedLeft: true,
      unpairedRight: true,
    });
    expect(await linesAfter(["v=r,b=1", "v=s,b=3"], stage)).to.eql([
      "k=1,Lv=l,Rv=r",
      "Rv=s,k=3",
      "k=2,Lv=m",
    ]);
  });

  it("keeps the right value of two with one name", async () => {
    const stage = join({ left: [{ k: 1, v: "l", w: 2 }], on: ["k"] });
    expect(await linesAfter(["k=1,v=r"], stage)).to.eql(["k=1,v=r,w=2"]);
  });

  it("does not take x,y and z for x and y,z", async () => {
    const stage = join({ left: [{ a: "x,y", b: "z" }], on: ["a", "b"] });
    expect(await collect([{ a: "x", b: "y,z" }], stage)).to.eql([]);
  });

  it("pairs by text, whatever the type", async () => {
    const stage = join({
      left: [
        { k: "1", l: "a" },
        { k: 0, l: "b" },
      ],
      on: ["k"],
    });
    expect(await linesAfter(["k=1", "k=1.0", "k=01", "k=0x1", "k=-0"], stage)).to.eql(["k=1,l=a"]);
  });

  it("gives a join field the left value's type", async () => {
    const stage = join({ left: [{ k: "1" }], on: ["k"] });
    expect(await collect([{ k: 1 }], stage)).to.eql([{ k: "1" }]);
  });

  it("can keep empty values from pairing", async () => {
    const options = { left: [{ k: "", l: 1 }], on: ["k"] };
    expect(await linesAfter(["k="], join(options))).to.eql(["k=,l=1"]);
    expect(await linesAfter(["k="], join({ ...options, ignoreEmpty: true }))).to.eql([]);
  });

  it("needs the join fields in each right record when strict", async () => {
    const stage = join({ left: [{ k: 1 }], on: ["k"], rightOn: ["r"], strict: true });
    const error = await failureOf(collect([{ r: 1 }, { k: 1 }], stage));
    expect(error).to.include({ code: "MISSING_FIELD", field: "r" });
  });

  it("refuses options that cannot work", () => {
    expect(() => join({ left })).to.throw("on (-j) is required");
    expect(() => join({ left: 5, on: ["k"] })).to.throw("must be a path");
    expect(() => join({ left, on: ["k"], leftOn: ["a", "b"] })).to.throw("equally many");
    expect(() => join({ left, on: ["k"], paired: false })).to.throw("--ul");
  });

  it("warns of a join field that the left records nearly have", async () => {
    const warnings = [];
    const onWarning = (warning) => warnings.push(warning.message);
    await collect([{ color: 1 }], join({ left: [{ colour: 1 }], on: ["color"], onWarning }));
    expect(warnings).to.eql(['join (left): no record has a field "color"; did you mean "colour"?']);
  });

  describe("the left input", () => {
    it("is a file in the format of its extension, or in the one given", async () => {
      writeFileSync(path("left.csv"), "k,l\n1,a\n1,c\n");
      writeFileSync(path("left.txt"), "k|l\n1|a\n1|c\n");
      const leftFormat = { format: "csv", separator: "|" };
      expect(await linesAfter(right, join({ left: path("left.csv"), on: ["k"] }))).to.eql(pairs);
      expect(
        await linesAfter(right, join({ left: path("left.txt"), leftFormat, on: ["k"] })),
      ).to.eql(pairs);
      expect(
        await linesAfter(right, join({ left: readFiles(path("left.csv")), on: ["k"] })),
      ).to.eql(pairs);
    });

    it("goes by its extension in a chain too", async () => {
      writeFileSync(path("left.csv"), "k,l\n1,a\n1,c\n");
      expect(await linesAfter(right, chain(["join", "-j", "k", "-f", path("left.csv")]))).to.eql(
        pairs,
      );
    });

    it("has the format of the main flags, with its own over them", async () => {
      writeFileSync(path("left"), "k|l\n1|a\n");
      const stage = command(["--csv", "join", "--ifs", "|", "-j", "k", "-f", path("left")]);
      expect(await textOf("k,r\n1,x\n", stage)).to.equal("k,l,r\n1,a,x\n");
    });

    it("is any iterable or stream", async () => {
      async function* slowly() {
        for (const record of left) yield await Promise.resolve(record);
      }
      for (const source of [
        new Set(left),
        slowly(),
        Readable.from(left),
        Readable.toWeb(Readable.from(left)),
      ]) {
        expect(await linesAfter(right, join({ left: source, on: ["k"] }))).to.eql(pairs);
      }
    });

    it("fails the stage when it fails, even before it is read", async () => {
      const broken = new PassThrough({ objectMode: true });
      const stage = join({ left: broken, on: ["k"] });
      broken.destroy(new Error("gone"));
      await new Promise(setImmediate);
      expect((await failureOf(collect([{ k: 1 }], stage))).message).to.equal("gone");
    });

    it("is named when it is missing", async () => {
      const error = await failureOf(collect([], join({ left: path("no.csv"), on: ["k"] })));
      expect(error).to.include({ code: "IO_FAILED", file: path("no.csv") });
    });

    it("is closed when the stage fails", async () => {
      const stream = new PassThrough({ objectMode: true });
      const failing = new PassThrough({ objectMode: true }).destroy(new Error("gone"));
      await failureOf(collect(failing, join({ left: stream, on: ["k"] })));
      expect(stream.destroyed).to.equal(true);

      let isClosed = false;
      function* endless() {
        try {
          for (let k = 1; ; k++) yield { k };
        } finally {
          isClosed = true;
        }
      }
      await failureOf(
        collect([{ k: 1 }, "not a record"], join({ left: endless(), on: ["k"], sorted: true })),
      );
      expect(isClosed).to.equal(true);
    });
  });

  it("keeps the key of an unpaired record whose new name another field has", async () => {
    const options = { leftOn: ["id"], rightOn: ["k"], paired: false };
    const left = [{ id: 1, k: "L" }];
    expect(await linesAfter(["k=2,id=R"], join({ ...options, left, unpairedRight: true }))).to.eql([
      "k=2,id=R",
    ]);
    expect(
      await linesAfter(["k=2"], join({ ...options, left, on: ["k"], unpairedLeft: true })),
    ).to.eql(["id=1,k=L"]);
    const prefixed = join({ left: [], on: ["r_a"], rightPrefix: "r_", unpairedRight: true });
    expect(await linesAfter(["r_a=1,a=2"], prefixed)).to.eql(["r_a=1,a=2"]);
  });

  it("gives two join fields that come from one field a value each", async () => {
    const options = { leftOn: ["x", "y"], rightOn: ["id", "id"], on: ["p", "q"] };
    for (const sorted of [false, true]) {
      const stage = join({ left: [{ x: 1, y: 1 }], sorted, ...options });
      expect(await linesAfter(["id=1,r=R"], stage, chain("put '$p = 9'"))).to.eql(["p=9,q=1,r=R"]);
    }
  });

  it("warns of a join field that one input never has, and not of an empty input", async () => {
    const warningsOf = async (left, records) => {
      const warnings = [];
      const onWarning = ({ message }) => warnings.push(message);
      await collect(records, join({ left, on: ["id"], onWarning }));
      return warnings;
    };
    expect(await warningsOf([{ id: 1 }], [{ customer: 1, total: 2 }])).to.eql([
      'join: no record has a field "id"; the records have "customer,total"',
    ]);
    expect(await warningsOf([{ customer: 1 }], [{ id: 1 }])).to.eql([
      'join (left): no record has a field "id"; the records have "customer"',
    ]);
    expect(await warningsOf([], [{ other: 1 }, { id: 1 }])).to.eql([]);
  });

  it("pairs whole batches with a large table", async () => {
    const large = Array.from({ length: 5000 }, (_, k) => ({ k, l: `left${k}` }));
    const keys = Array.from({ length: 300 }, (_, n) => n * 23);
    const lines = keys.flatMap((k) => [`k=${k}`, "other=1"]);
    const stage = join({ left: large, on: ["k"], unpairedRight: true });
    expect(await linesAfter(lines, stage)).to.eql(
      keys.flatMap((k) => [k < 5000 ? `k=${k},l=left${k}` : `k=${k}`, "other=1"]),
    );
  });

  describe("with more left records than fit in memory", () => {
    it("gives the same records in the same order", () => {
      const keys = fc.array(fc.constantFrom("", "a", "b", "ab", 1, "1", 2.5, undefined));
      const flags = fc.record({
        paired: fc.boolean(),
        unpairedLeft: fc.boolean(),
        unpairedRight: fc.boolean(),
        ignoreEmpty: fc.boolean(),
      });
      return holds(keys, keys, flags, async (leftKeys, rightKeys, given) => {
        fc.pre(given.paired || given.unpairedLeft || given.unpairedRight);
        const left = leftKeys.map((k, l) => ({ k, l, inner: { l } }));
        const run = (memoryLimit) =>
          collect(
            rightKeys.map((k, r) => ({ r, k })),
            join({ left, on: ["k"], ...given, memoryLimit, onWarning() {} }),
            chain("put '$nr = NR'"),
          );
        expect(await run(1)).to.eql(await run(undefined));
      });
    });

    it("finishes on a heap that its table would overflow", () => {
      const lines = Array.from({ length: 200_000 }, (_, n) => `${n},a${n},b${n},c${n},d${n},e${n}`);
      writeFileSync(path("left.csv"), `k,a,b,c,d,e\n${lines.join("\n")}\n`);
      const { stdout } = millrace(
        ["--csv", "--memory-limit", "8M", "join", "-j", "k", "-f", path("left.csv")],
        { input: "k\n199999\n7\n", env: { NODE_OPTIONS: "--max-old-space-size=32" } },
      );
      expect(stdout).to.equal(`k,a,b,c,d,e\n${lines[199_999]}\n${lines[7]}\n`);
    });
  });

  it("runs on threads only where each can hold the left file", () => {
    writeFileSync(path("left.csv"), "k,l\n1,a\n");
    writeFileSync(path("right.csv"), `k,r\n${"1,x\n2,y\n".repeat(20)}`);
    const run = (main, own) => {
      const verb = ["join", ...own, "-j", "k", "-f", path("left.csv"), path("right.csv")];
      return millrace(["--csv", "--threads", "2", "--part-size", "50", ...main, ...verb]);
    };
    const planOf = (main, own) => Object.values(run(["--show-plan", ...main], own)).join("");
    expect(run([], []).stdout).to.equal(`k,l,r\n${"1,a,x\n".repeat(20)}`);
    expect(planOf([], [])).to.match(/join.*record by record/);
    expect(planOf([], ["--ul"])).to.match(/join.*stayed unpaired/);
    expect(planOf(["--memory-limit", "100"], [])).to.match(/join.*too large/);
  });

  describe("of sorted input", () => {
    it("gives the records that the hashed join gives", () => {
      const keys = fc
        .array(fc.constantFrom("", "a", "b", "c", "d", "e"))
        .map((list) => list.sort());
      return holds(keys, keys, fc.boolean(), async (leftKeys, rightKeys, ignoreEmpty) => {
        const options = {
          left: leftKeys.map((k, l) => ({ k, l })),
          on: ["k"],
          unpairedLeft: true,
          unpairedRight: true,
          ignoreEmpty,
        };
        const records = rightKeys.map((k, r) => ({ k, r }));
        expect(await collect(records, join({ ...options, sorted: true }))).to.have.deep.members(
          await collect(records, join(options)),
        );
      });
    });

    it("warns once for each input that is out of order", async () => {
      const warnings = [];
      const records = [{ k: 8 }, { k: 9 }, { k: 10 }, { k: 1 }];
      const onWarning = (warning) => warnings.push(warning);
      await collect(records, join({ left: records, on: ["k"], sorted: true, onWarning }));
      expect(warnings.map(({ code }) => code)).to.eql(["OUT_OF_ORDER", "OUT_OF_ORDER"]);
      expect(warnings[0].message).to.match(/left input .* "10" comes after "9"/);
      expect(warnings[1].message).to.include("right input");
    });
  });
});
