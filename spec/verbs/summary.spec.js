import { expect } from "chai";
import { summary } from "millrace";
import { linesAfter } from "../support/lines.js";
import { collect } from "../support/streams.js";
import { warningsOf } from "../support/warnings.js";

describe("summary", () => {
  const lines = ["x=1,s=b", "x=3,s=", "x=5,s=a", "x=11,s=a"];

  it("gives the usual statistics of every field", async () => {
    expect(await linesAfter(lines, summary())).to.eql([
      "field_name=x,field_type=int,count=4,null_count=0,distinct_count=4,mean=5,min=1,max=11",
      "field_name=s,field_type=string-empty,count=4,null_count=1,distinct_count=3,mean=,min=,max=b",
    ]);
  });

  it("gives a record for each statistic, in its own order", async () => {
    expect(
      await linesAfter(
        lines,
        summary({ accumulators: ["uof", "lif", "iqr", "mode"], transpose: true }),
      ),
    ).to.eql([
      "field_name=mode,x=1,s=a",
      "field_name=iqr,x=8,s=",
      "field_name=lif,x=-9,s=",
      "field_name=uof,x=35,s=",
    ]);
  });

  it("gives all statistics, or all but some", async () => {
    const [all] = await collect([{ x: 1 }], summary({ all: true }));
    const [most] = await collect([{ x: 1 }], summary({ exceptAccumulators: ["skewness"] }));
    expect(Object.keys(all).filter((name) => !(name in most))).to.eql(["skewness"]);
  });

  it("passes over empty values for the mode", async () => {
    expect(
      await linesAfter(["x=,y=", "x=,y=", "x=7,y="], summary({ accumulators: ["mode"] })),
    ).to.eql(["field_name=x,mode=7", "field_name=y,mode="]);
  });

  it("warns of NA among numbers, as describe does, but not of codes or titles", async () => {
    const text = "kg,country,zip,title\n4,NA,01234,1984\nNA,DE,12345,Emma\n";
    for (const verb of ["summary", "describe"]) {
      const warnings = await warningsOf(`--icsv --ojson ${verb}`, text);
      expect(warnings.map(({ field, line }) => [field, line])).to.eql([["kg", 3]]);
    }
  });

  it("keeps its labels beside a field of the same name", async () => {
    const stage = summary({ accumulators: ["min"], transpose: true });
    expect(await linesAfter(["field_name=q,field_name_2=7"], stage)).to.eql([
      "field_name=min,field_name_3=q,field_name_2=7",
    ]);
  });
});
