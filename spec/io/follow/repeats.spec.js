// How much a kill repeats. The spec ends each checkpoint interval itself, so timing plays no part.
import { fork } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, readFileSync, renameSync } from "node:fs";
import { expect } from "chai";
import { readDkvp } from "millrace";
import { catchUp, numberedLines } from "../../support/following.js";
import { until, useFolder } from "../../support/streams.js";

const DAEMON = new URL("../../support/crashing/stepped-daemon.js", import.meta.url);

/** The lines that each of two logs gets in an interval. */
const LINES = 20;
const INTERVALS = 4;

describe("a daemon that is killed just before its next checkpoint", () => {
  const path = useFolder();
  let daemon;
  afterEach(() => daemon.kill("SIGKILL"));

  for (const sink of ["writeBatches", "Writable", "for await"]) {
    it(`repeats the lines of that one interval and no others (sink: ${sink})`, async () => {
      const [glob, checkpoint] = [path("*.log"), path("place")];
      let written = 0;
      let output = "";
      const growLogs = () => {
        for (const name of ["a.log", "b.log"]) {
          appendFileSync(path(name), numberedLines(written + 1, (written += LINES)));
        }
        return until(() => output.split("\n").length > written);
      };
      daemon = fork(DAEMON, [glob, checkpoint, sink], { stdio: ["ignore", "pipe", 2, "ipc"] });
      daemon.stdout.on("data", (text) => (output += text));

      await growLogs();
      for (let interval = 1; interval < INTERVALS; interval++) {
        const before = readFileSync(checkpoint, "utf8");
        daemon.send("the interval is over");
        await until(() => readFileSync(checkpoint, "utf8") !== before);
        renameSync(path("a.log"), path(`a.log-2026030${interval}`));
        await growLogs();
      }
      daemon.kill("SIGKILL");
      await once(daemon, "close");

      const repeated = await catchUp(glob, { checkpoint }, readDkvp());
      const numbers = repeated.output.map(({ n }) => n).sort((a, b) => a - b);
      const first = written - 2 * LINES + 1;
      expect(numbers).to.eql(Array.from({ length: 2 * LINES }, (_, n) => first + n));
      expect(repeated.warnings).to.eql([]);
    });
  }
});
