// The command, from build/ and not from its bundle, so that a profile names each function's module.
import { run } from "../../build/cli/run.js";

process.exitCode = await run(process.argv.slice(2));
