import { expect } from "chai";
import { groupBy } from "millrace";
import { linesAfter } from "../support/lines.js";

describe("groupBy", () => {
  it("keeps first-seen order, and drops records without the field", async () => {
    expect(
      await linesAfter(
        ["g=a,i=1", "g=b,i=2", "g=a,i=3", "i=4", "g=a,i=5"],
        groupBy({ fields: ["g"] }),
      ),
    ).to.eql(["g=a,i=1", "g=a,i=3", "g=a,i=5", "g=b,i=2"]);
  });
});
