// The script of a worker thread. It shares the command's bundle, whose code cache makes it start fast.
import { join } from "node:path";
import { loadBundle } from "./bundle.js";

loadBundle(join(__dirname, "cli-bundle.cjs")).serveThread();
