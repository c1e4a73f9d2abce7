#!/usr/bin/env node
import { fileURLToPath } from "node:url";
import { loadBundle } from "./bundle.js";

const { run } = loadBundle(fileURLToPath(new URL("cli-bundle.cjs", import.meta.url)));
process.exitCode = await run(process.argv.slice(2));
