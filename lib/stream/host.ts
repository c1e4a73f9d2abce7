import type { EventEmitter } from "node:events";
import type { MillraceError } from "../errors/millrace-error.js";
import { FanOut } from "../sandbox/fan-out.js";
import { detachText } from "../values/detach.js";
import { createRandom } from "../values/random.js";
import { textToBytes } from "../text/utf8.js";
import type { Settings } from "./settings.js";
import type { Host } from "./step.js";

interface Services extends Pick<Host, "printsInline" | "wake"> {
  inputName(): string | undefined;
  pathsBeingRead?(): string[];
  countBadRecord?(): void;
}

/**
 * A key may hold a field name, and those may be without end, so `warnOnce` stops after this many.
 */
const MAX_WARNINGS = 100;

/** Lets steps report through the events of a stream. */
export function createHost(stream: EventEmitter, settings: Settings, services: Services): Host {
  if (settings.onWarning) stream.on("warning", settings.onWarning);
  if (settings.onBadRecord) stream.on("badRecord", settings.onBadRecord);
  const warned = new Set<string>();
  return {
    printsInline: services.printsInline,
    wake: services.wake,
    settings,
    random: createRandom(settings.seed),
    // The output of a worker is bounded by what its coordinator takes.
    fanOut: settings.sandbox && !settings.sandbox.worker ? new FanOut(settings.sandbox) : undefined,
    get inputName() {
      return services.inputName();
    },
    pathsBeingRead: () => services.pathsBeingRead?.() ?? [],
    print(text) {
      const target = settings.print ?? process.stdout;
      if (typeof target === "function") target(text);
      else target.write(textToBytes(text));
    },
    warn(warning) {
      reportWarning(stream, warning);
    },
    warnOnce(key, warning) {
      if (warned.has(key) || warned.size >= MAX_WARNINGS) return;
      warned.add(detachText(key));
      reportWarning(stream, warning());
    },
    reportBadRecord(error) {
      services.countBadRecord?.();
      return stream.emit("badRecord", error);
    },
  };
}

/**
 * A host with some of its members replaced. Spreading would not do: it reads each getter only once,
 * and drops the members of a host that was itself derived.
 */
export function deriveHost(host: Host, overrides: Partial<Host>): Host {
  return Object.create(host, Object.getOwnPropertyDescriptors(overrides)) as Host;
}

export function reportWarning(stream: EventEmitter, warning: MillraceError): void {
  if (!stream.emit("warning", warning)) process.emitWarning(warning);
}
