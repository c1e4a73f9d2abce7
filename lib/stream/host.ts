import type { EventEmitter } from "node:events";
import { createRandom } from "../values/random.js";
import { textToBytes } from "../values/utf8.js";
import type { Settings } from "./settings.js";
import type { Host } from "./step.js";

/** Lets steps report through the events of a stream. */
export function createHost(
  stream: EventEmitter,
  settings: Settings,
  { printsInline, inputName }: { printsInline: boolean; inputName: () => string | undefined },
): Host {
  if (settings.onWarning) stream.on("warning", settings.onWarning);
  if (settings.onBadRecord) stream.on("badRecord", settings.onBadRecord);
  return {
    settings,
    random: createRandom(settings.seed),
    printsInline,
    get inputName() {
      return inputName();
    },
    print(text) {
      const target = settings.print ?? process.stdout;
      if (typeof target === "function") target(text);
      else target.write(textToBytes(text));
    },
    warn(warning) {
      if (!stream.emit("warning", warning)) process.emitWarning(warning);
    },
    reportBadRecord(error) {
      stream.emit("badRecord", error);
    },
  };
}
