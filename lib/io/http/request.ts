// One GET request, with its redirects and its time limit.
import type * as Http from "node:http";
import { ioError } from "../../errors/io-error.js";
import { MillraceError } from "../../errors/millrace-error.js";
import { require } from "../../packages.js";
import { timerDelay } from "../../time/timers.js";
import { allowedUrl, isUrl, type NetworkSettings, shownName } from "./url.js";

const MAX_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];
const DEFAULT_TIMEOUT = 30_000;

export class Request {
  private readonly url: URL;
  private readonly timeout: number;
  private current: Http.ClientRequest | undefined;
  private isClosed = false;

  constructor(
    private readonly name: string,
    private readonly settings: NetworkSettings,
  ) {
    this.url = allowedUrl(name, settings);
    this.timeout = settings.networkTimeout ?? DEFAULT_TIMEOUT;
  }

  /** The response after any redirects, whatever its status. */
  async send(headers: Http.OutgoingHttpHeaders): Promise<Http.IncomingMessage> {
    let { url } = this;
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const response = await this.waitFor(this.get(url, headers));
      const { location } = response.headers;
      if (!REDIRECTS.includes(response.statusCode ?? 0) || location === undefined) return response;
      response.destroy();
      // Credentials stand in the URL, so they follow only a relative location.
      const next = URL.canParse(location, url.href) ? new URL(location, url) : undefined;
      if (!next || !isUrl(next.href)) throw this.failure("it redirects to no http or https URL");
      if (next.origin === url.origin && next.username === "") {
        Object.assign(next, { username: url.username, password: url.password });
      }
      url = allowedUrl(next.href, this.settings);
    }
    throw this.failure(`it redirects more than ${MAX_REDIRECTS} times`);
  }

  /** The time limit counts only while we wait, so that a slow consumer does not trip it. */
  async waitFor<T>(pending: Promise<T>): Promise<T> {
    let timer: NodeJS.Timeout | undefined;
    const expiry = new Promise<never>((_, reject) => {
      const expire = (): void => {
        const hint = "To wait longer, use --network-timeout (networkTimeout).";
        reject(this.failure(`the server sent nothing for ${this.timeout / 1000} s`, hint));
      };
      if (this.timeout > 0) timer = setTimeout(expire, timerDelay(this.timeout));
    });
    try {
      return await Promise.race([pending, expiry]);
    } catch (cause) {
      this.close();
      throw this.explain(cause);
    } finally {
      clearTimeout(timer);
    }
  }

  badStatus({ statusCode = 0 }: Http.IncomingMessage): MillraceError {
    const { STATUS_CODES } = require("node:http") as typeof Http;
    return this.failure(
      `the server answered ${statusCode} ${STATUS_CODES[statusCode] ?? ""}`.trim(),
    );
  }

  failure(reason: string, hint?: string): MillraceError {
    const details = { file: shownName(this.name), hint };
    return new MillraceError("IO_FAILED", `cannot read: ${reason}`, details);
  }

  close(): void {
    this.isClosed = true;
    this.current?.destroy();
  }

  private get(url: URL, headers: Http.OutgoingHttpHeaders): Promise<Http.IncomingMessage> {
    const client = url.protocol === "https:" ? require("node:https") : require("node:http");
    const options = { headers: { "user-agent": "millrace", accept: "*/*", ...headers } };
    return new Promise((resolve, reject) => {
      if (this.isClosed) throw this.failure("the job has ended");
      const request = (this.current = (client as typeof Http).get(url, options, resolve));
      request.on("error", (error: NodeJS.ErrnoException) => {
        // A server may close a connection that was kept open just as it is used again.
        const isStale = request.reusedSocket && error.code === "ECONNRESET" && !hasResponse;
        if (isStale) resolve(this.get(url, headers));
        else reject(error);
      });
      let hasResponse = false;
      request.on("response", () => (hasResponse = true));
    });
  }

  private explain(cause: unknown): MillraceError {
    if (cause instanceof MillraceError) return cause;
    const { code } = Object(cause) as NodeJS.ErrnoException;
    if (code === "ENOTFOUND") return this.failure("no such host is known");
    if (code === "ECONNRESET") return this.failure("the response is cut off");
    // With several addresses for a host, each has an error of its own.
    const first: unknown = cause instanceof AggregateError ? cause.errors[0] : cause;
    return ioError("read", shownName(this.name), first);
  }
}
