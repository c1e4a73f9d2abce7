// Gives the name of a file to every verb, flag and function, and watches Node's own modules to see
// whether anything is done with it. New ones are covered as soon as they are in a registry.
import childProcess from "node:child_process";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import net from "node:net";
import { hostname } from "node:os";
import { text } from "node:stream/consumers";
import { expect } from "chai";
import { chain, command, flow, MillraceError, put, writeJsonl } from "millrace";
import { flagEntries } from "../../build/cli/help/flag-entries.js";
import { mainFlags } from "../../build/cli/help/main-flag-list.js";
import { VERBS } from "../../build/command/verb-chain.js";
import { splitWords } from "../../build/command/words.js";
import { FUNCTIONS } from "../../build/dsl/functions/index.js";
import { useFolder } from "../support/streams.js";

const RECORD = { id: 1, customer: "a", color: "red", shape: "square", quantity: 2, rate: 3 };

describe("the sandbox, through the registries", function () {
  this.timeout(120_000);
  const path = useFolder();
  const restorers = [];
  let touches;
  let home;

  /** Notes the calls that concern the test's folder. Processes and connections are refused. */
  function watch(object, names, isRefused) {
    for (const name of names) {
      const original = object[name];
      restorers.push(() => (object[name] = original));
      object[name] = Object.assign(function (...args) {
        const [first] = args;
        const isOurs = typeof first === "string" && (first.startsWith(path()) || first[0] !== "/");
        if (isRefused || isOurs) touches++;
        if (isRefused) throw new MillraceError("IO_FAILED", "refused by the test");
        return original.apply(this, args);
      }, original);
    }
  }
  const functionsOf = (object) =>
    Object.keys(object).filter((name) => /^[a-z]/.test(name) && typeof object[name] === "function");

  beforeEach(() => {
    home = process.cwd();
    process.chdir(path());
    fs.writeFileSync(path("secret.csv"), "id\n1\n");
    watch(fs, functionsOf(fs), false);
    watch(fs.promises, functionsOf(fs.promises), false);
    watch(childProcess, functionsOf(childProcess), true);
    watch(net.Socket.prototype, ["connect"], true);
    syncBuiltinESMExports();
  });
  afterEach(() => {
    for (const restore of restorers.splice(0)) restore();
    syncBuiltinESMExports();
    process.chdir(home);
  });

  /** The names of the jobs that touched anything. A job may fail, but only with our own error. */
  async function touching(jobs, sandbox) {
    const options = { sandbox, allowShell: true, allowNetwork: true, print() {}, onWarning() {} };
    const names = new Set();
    for (const [name, run] of jobs) {
      touches = 0;
      try {
        await text(run(options));
      } catch (error) {
        expect(error, name).to.be.instanceOf(MillraceError);
      }
      if (touches > 0) names.add(name);
    }
    return [...names];
  }

  async function expectConfined(jobs, knownToTouch) {
    expect(await touching(jobs, true)).to.eql([]);
    const unconfined = jobs.filter(([name]) => knownToTouch.includes(name));
    expect(await touching(unconfined, false)).to.have.members(knownToTouch);
  }

  // Nothing listens on this port of the loopback address, and the watch refuses to connect anyway.
  const values = () => [path("secret.csv"), "http://127.0.0.1:9/a.csv"];
  const usesOf = ({ flags, placeholder }) =>
    placeholder ? values().map((value) => [flags[0], value]) : [[flags[0]]];
  const asChain = (words) => (options) =>
    flow([RECORD], chain(words, options), writeJsonl({ onWarning() {} }));

  it("lets no verb, with any of its flags, touch a file, a process or the network", async () => {
    const jobs = VERBS.flatMap((verb) => {
      // An example may have other verbs before its own.
      const words = splitWords(verb.example);
      const at = words.indexOf(verb.name) + 1;
      const end = words.includes("then", at) ? words.indexOf("then", at) : words.length;
      const own = words.slice(at, end);
      const uses = [[], ...flagEntries(verb).flatMap(usesOf)];
      return uses.flatMap((use) =>
        [[...use, ...own], [...own, ...use], use, [...use, values()[0]]].map((given) => [
          [verb.name, use[0]].join(" ").trim(),
          asChain([verb.name, ...given]),
        ]),
      );
    });
    await expectConfined(jobs, ["tee", "tee -p", "split", "join -f", "put -f", "template -t"]);
  });

  it("lets no main flag do so, on the command line or among a verb's own", async () => {
    const asCommand = (words) => (options) => flow("a=1\n", command(words, options));
    const jobs = mainFlags()
      .flatMap(usesOf)
      .flatMap((use) => [
        [use[0], asCommand([...use, "put", "$b = 1"])],
        [use[0], asCommand([...use, "--", "cat"])],
        [use[0], asChain(["join", ...use, "-j", "id", "-f", values()[0]])],
      ]);
    jobs.push(["a bare word", asCommand(["secret"])]);
    await expectConfined(jobs, [
      "-s",
      "--files",
      "--load",
      "--rejects",
      "--prepipe",
      "a bare word",
    ]);
  });

  it("lets no function or redirect do so, or tell anything of the host", async () => {
    const calls = FUNCTIONS.filter(({ name }) => /^\w+$/.test(name)).flatMap(({ name, arity }) =>
      [...new Set([arity].flat().map((count) => Math.min(count, 4)))].map((count) => [
        name,
        `$result = ${name}(${Array(count).fill("@name").join(", ")})`,
      ]),
    );
    const statements = ["print X, 1", "dump X, 1", "tee X, $*", "emit X, $*", "emitf X, @name"];
    const redirects = statements.flatMap((statement) =>
      [">", ">>", "|"].map((mode) => [mode, statement.replace("X", `${mode} @name`)]),
    );
    const variables = { name: values()[0] };
    const jobs = [...calls, ...redirects].map(([name, program]) => [
      name,
      (options) =>
        flow([RECORD], put(program, { ...options, variables }), writeJsonl({ onWarning() {} })),
    ]);
    await expectConfined(jobs, ["system", "exec", "stat", ">", ">>", "|"]);

    for (const [name, run] of jobs.filter(([name]) => calls.some(([call]) => call === name))) {
      const output = await text(
        (async function* () {
          yield* run({ sandbox: true, onWarning() {} });
        })(),
      ).catch((error) => error.message);
      for (const fact of [hostname(), process.platform]) {
        expect(output, name).not.to.include(`"${fact}"`);
      }
    }
  });
});
