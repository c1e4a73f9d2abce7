import { expect } from "chai";
import { progressLine } from "../../../build/cli/job/progress.js";

describe("the progress bar", () => {
  const quarter = { bytes: 250, totalBytes: 1000, records: 1_500_000 };

  it("shows the share read, the pace and the time left", () => {
    expect(progressLine(quarter, 3, 75)).to.equal(
      "[#####...............]  25%  1.5M records, 500k a second, 9 s left",
    );
  });

  it("shows only the records when the size is not known", () => {
    expect(progressLine({ ...quarter, totalBytes: 0 }, 3, 80)).to.equal(
      "1.5M records, 500k a second",
    );
  });

  it("shows the parts and the workers of a cluster", () => {
    expect(progressLine({ ...quarter, cluster: { parts: 12, workers: 1 } }, 3, 80)).to.equal(
      "[###..........]  25%  12 parts done, 1 worker, 1.5M records, 9 s left",
    );
  });

  it("never fills a line, which would wrap", () => {
    for (let columns = 1; columns < 120; columns++) {
      expect(progressLine(quarter, 3000, columns).length).to.be.below(columns);
    }
  });
});
