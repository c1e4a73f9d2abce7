import { expect } from "chai";
import { surv } from "millrace";
import { linesAfter } from "../support/lines.js";
import { failureOf } from "../support/streams.js";
import { collect } from "../support/streams.js";

describe("surv", () => {
  const options = { duration: "t", status: "s" };

  it("steps down at events, and keeps the censored at risk until they leave", async () => {
    const lines = ["t=9,s=0", "t=2,s=1", "t=2,s=false", "t=1,s=0", "t=5,s=true", "t=,s=1", "t=3"];
    expect(await linesAfter(lines, surv(options))).to.eql([
      "time=2,survival=0.75",
      "time=5,survival=0.375",
      "time=9,survival=0.375",
    ]);
  });

  it("refuses a status that is neither", async () => {
    const error = await failureOf(linesAfter(["t=1,s=2"], surv(options)));
    expect(error).to.include({ code: "BAD_VALUE", line: 1, field: "s", text: "2" });
  });

  it("keeps the times in order around one that is NaN", async () => {
    const records = [3, NaN, 1].map((t) => ({ t, s: 1 }));
    const curve = await collect(records, surv({ duration: "t", status: "s" }));
    expect(curve.map(({ time }) => time)).to.eql([1, 3, NaN]);
  });
});
