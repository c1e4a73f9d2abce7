import { expect } from "chai";
import { chain, gsub, ssub, sub } from "millrace";
import { collect } from "../../support/streams.js";

describe("sub, gsub and ssub", () => {
  const records = [{ a1: "x.y.z", a2: "x.y", b: "x.y" }];
  const after = async (stage) => (await collect(records, stage))[0];

  it("replace the first match in the fields named", async () => {
    const stage = sub({ fields: ["a1", "missing"], search: "(.)\\.", replacement: "[\\1]" });
    expect(await after(stage)).to.eql({ a1: "[x]y.z", a2: "x.y", b: "x.y" });
  });

  it("replace every match in the fields whose names match", async () => {
    const stage = gsub({ regex: [/^a/], search: /\./, replacement: "" });
    expect(await after(stage)).to.eql({ a1: "xyz", a2: "xy", b: "x.y" });
  });

  it("replace plain text in all fields", async () => {
    const stage = ssub({ all: true, search: ".", replacement: "\\t" });
    expect(await after(stage)).to.eql({ a1: "x\\ty.z", a2: "x\\ty", b: "x\\ty" });
  });

  it("take escapes and -r on the command line", async () => {
    expect(await after(chain("gsub -r -f '^b' '[.]' '\\t'"))).to.include({ a2: "x.y", b: "x\ty" });
  });

  it("edit numbers as text, and leave other values alone", async () => {
    const stage = gsub({ all: true, search: "1|true", replacement: "2" });
    expect(await collect([{ n: 115, s: "115", t: true, list: ["1"] }], stage)).to.eql([
      { n: 225, s: "225", t: true, list: ["1"] },
    ]);
  });

  it("need one choice of fields and a valid regex", () => {
    expect(() => sub({ search: "a", replacement: "b" })).to.throw("is required");
    expect(() => chain("sub -r a b")).to.throw("sub: -r must go with -f");
    expect(() => chain("sub -a -f x a b")).to.throw("exclude each other");
    expect(() => sub({ all: true, search: "(", replacement: "" })).to.throw("not a valid regex");
  });

  it("take slashes around the regex as plain text", async () => {
    const stage = sub({ all: true, search: "/tmp/", replacement: "/var/" });
    expect(await collect([{ path: "/tmp/a" }], stage)).to.eql([{ path: "/var/a" }]);
  });

  it("give strings that later verbs count as numbers", async () => {
    const stage = chain("gsub -f price '[$,]' '' then stats1 -a sum -f price");
    expect(await collect([{ price: "$1,200" }, { price: "$5" }], stage)).to.eql([
      { price_sum: 1205 },
    ]);
  });

  it("edit floats in the format in which they are written", async () => {
    const stage = ssub({ all: true, search: ".", replacement: ",", floatFormat: "%.2f" });
    expect(await collect([{ x: 1.5 }], stage)).to.eql([{ x: "1,50" }]);
  });
});
