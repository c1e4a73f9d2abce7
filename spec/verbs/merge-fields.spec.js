import { expect } from "chai";
import { mergeFields } from "millrace";
import { linesAfter } from "../support/lines.js";

describe("merge-fields", () => {
  it("puts statistics in place of the fields, and leaves empty ones out", async () => {
    const stage = mergeFields({
      accumulators: ["sum", "count"],
      fields: ["a", "b", "c"],
      output: "o",
    });
    expect(await linesAfter(["a=1,k=x,b=,c=2.5", "k=y"], stage)).to.eql([
      "k=x,o_sum=3.5,o_count=2",
      "k=y,o_sum=0,o_count=0",
    ]);
  });

  it("keeps the fields that match a regex, if asked", async () => {
    const stage = mergeFields({
      accumulators: ["p50"],
      regex: [/^t/],
      output: "t",
      keepFields: true,
      interpolate: true,
    });
    expect(await linesAfter(["t1=1,u=9,t2=2"], stage)).to.eql(["t1=1,u=9,t2=2,t_p50=1.5"]);
  });

  it("collapses names", async () => {
    const stage = mergeFields({ accumulators: ["max"], collapse: ["_in", "_out"] });
    expect(await linesAfter(["a_in=1,b_in=7,c=0,a_out=3"], stage)).to.eql(["c=0,a_max=3,b_max=7"]);
  });

  it("keeps a result that has the name of a merged field", async () => {
    const stage = mergeFields({ accumulators: ["sum"], regex: ["^a"], output: "a" });
    expect(await linesAfter(["a_sum=1,a=2"], stage)).to.eql(["a_sum=3"]);
  });

  it("needs a name for its results", () => {
    expect(() => mergeFields({ accumulators: ["sum"], fields: ["a"] })).to.throw(
      "output (-o) is required",
    );
  });
});
