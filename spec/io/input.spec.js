import { expect } from "chai";
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { command, head, readCsv, readFiles } from "millrace";
import { collect, failureOf, millrace, textOf, useFolder } from "../support/streams.js";

describe("input files", () => {
  const inFolder = useFolder();
  const saved = (name, content = "a\n1\n") => {
    writeFileSync(inFolder(name), content);
    return inFolder(name);
  };

  it("have each their own mark, encoding, separator and header", async () => {
    const paths = [
      saved("1.csv", "\ufeffa;b\n1;2\n"),
      saved("2.csv", Buffer.from("\ufeffb,a\r\n4,3\r\n", "utf16le")),
    ];
    expect(await readFiles(paths).toArray()).to.eql([
      { a: 1, b: 2 },
      { a: 3, b: 4 },
    ]);
  });

  it("are all checked before the first record", async () => {
    const faults = { [inFolder("gone.csv")]: "no such file", [inFolder()]: "it is a folder" };
    for (const [path, reason] of Object.entries(faults)) {
      const records = [];
      const source = readFiles([saved("a.csv"), path], { format: "csv" });
      const error = await failureOf(source.forEach((record) => records.push(record)));
      expect(error).to.include({ code: "IO_FAILED", file: path });
      expect(error.reason).to.contain(reason);
      expect(records).to.eql([]);
    }
  });

  it("may have file:// names", async () => {
    const path = saved("a b.csv");
    const records = await readFiles([`file://${path}`, pathToFileURL(path).href]).toArray();
    expect(records).to.eql([{ a: 1 }, { a: 1 }]);
  });

  it("are not on the network unless that is allowed", () => {
    expect(() => readFiles("https://example.invalid/a.csv")).to.throw("the network is not allowed");
  });

  describe("through a prepipe", () => {
    const read = (path, options) => readFiles(path, { allowShell: true, ...options });

    it("need allowShell, from the moment the stage is made", () => {
      const makers = [
        () => readFiles("a.csv", { prepipe: "cat" }),
        () => readCsv({ prepipex: "cat" }),
        () => command("--prepipe-gunzip cat"),
      ];
      for (const make of makers) {
        expect(make).to.throw().with.property("code", "SHELL_NOT_ALLOWED");
      }
    });

    it("keep their names from the shell", async () => {
      const path = saved('it\'s $(echo a) `b`; "c".csv.gz');
      expect(await read(path, { prepipe: "tr 1 2" }).toArray()).to.eql([{ a: 2 }]);
      expect(await read(path, { prepipex: "sed s/1/3/" }).toArray()).to.eql([{ a: 3 }]);
    });

    it("keep their names from being taken for flags", () => {
      saved("-n");
      const words = ["--csv", "--prepipex", "cat", "--from", "-n", "cat"];
      expect(millrace(words, { cwd: inFolder() }).stdout).to.equal("a\n1\n");
    });

    it("fail with the command, and give no record that it broke off", async () => {
      const path = saved("a.csv");
      const records = [];
      const source = read(path, { prepipe: "cat; printf 2; exit 3" });
      const error = await failureOf(source.forEach((record) => records.push(record)));
      expect(error).to.include({ code: "IO_FAILED", file: path });
      expect(error.reason).to.contain("failed with status 3");
      expect(records).to.eql([{ a: 1 }]);
    });

    it("end the command at an early stop", async () => {
      const source = read(saved("a.csv"), { prepipe: "echo pid; echo $$; exec sleep 600" });
      const [{ pid }] = await collect(source, head({ count: 1 }));
      const isRunning = () => {
        try {
          return process.kill(pid, 0);
        } catch {
          return false;
        }
      };
      for (let tries = 0; tries < 100 && isRunning(); tries++) {
        await new Promise((resolve) => setTimeout(resolve, 50));
      }
      expect(isRunning()).to.equal(false);
    });

    it("may be piped bytes too", async () => {
      const stage = (prepipe) => command(["--csv", "--prepipe", prepipe], { allowShell: true });
      const text = `a\n${"1\n".repeat(200_000)}`;
      expect(await textOf([text], stage("tr 1 2"))).to.equal(text.replaceAll("1", "2"));
      expect(await textOf([text, text], stage("head -n 2"))).to.equal("a\n1\n");
      expect((await failureOf(textOf([text], stage("false")))).code).to.equal("IO_FAILED");
    });
  });
});
