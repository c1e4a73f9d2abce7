// Opens BullMQ's queue, worker and relay on Redis or on Postgres.
import { setTimeout as sleep } from "node:timers/promises";
import type * as BullMQ from "bullmq";
import { badOption, messageOf, MillraceError } from "../../errors/millrace-error.js";
import type { Envelope } from "./messages.js";

/** Gives the package bullmq. The command and the library load it in different ways. */
export type LoadBullMQ = () => unknown;

/** The releases that the peer dependency allows. BullMQ may still change its relay in a minor one. */
const BULLMQ = "bullmq@6.7";

const DRIVERS: Partial<Record<string, "ioredis" | "pg">> = {
  "redis:": "ioredis",
  "rediss:": "ioredis",
  "postgres:": "pg",
  "postgresql:": "pg",
};

const QUEUE = "millrace";

/** A process that is not heard of for this long counts as dead, and its messages are dropped. */
const LEASE = 10_000;

/** A connection that gives no answer for this long is replaced. */
const SILENCE = 30_000;
const CONNECT_TIMEOUT = 10_000;
const RECONNECT_DELAY = 500;

/** Both Redis and Postgres take somewhat more in one value. */
const LARGEST_MESSAGE = 500 << 20;
const MOST_MESSAGES = 1 << 20;

export interface Address {
  readonly url: string;
  /** The URL without its credentials and its query. */
  readonly name: string;
  readonly driver: "ioredis" | "pg";
}

export function addressOf(url: string): Address {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  const driver = parsed && DRIVERS[parsed.protocol];
  // A mark such as / in a password makes a part of it pass for the host or the path.
  if (
    !driver ||
    `${parsed.pathname}${parsed.hash}`.includes("@") ||
    /^[^=]*@/.test(parsed.search)
  ) {
    throw badOption(
      "the URL of a cluster must be a valid redis://, rediss:// or postgres:// one",
      "Marks in a password must be escaped, as %2F for / is.",
    );
  }
  return { url, name: `${parsed.protocol}//${parsed.host}${parsed.pathname}`, driver };
}

interface Client {
  on(event: "error", listener: (error: Error) => void): unknown;
  waitUntilReady(): Promise<unknown>;
  close(): Promise<void>;
}

/** The clients that one coordinator or one worker has on the queue. */
export class Connection {
  private readonly clients: Client[] = [];
  private isClosing = false;

  private constructor(
    readonly bullmq: typeof BullMQ,
    private readonly address: Address,
    private readonly onError: (error: Error) => void,
  ) {}

  /** `onError` hears of lost connections, which BullMQ mends by itself. */
  static async load(
    address: Address,
    load: LoadBullMQ,
    onError: (error: Error) => void,
  ): Promise<Connection> {
    let bullmq;
    try {
      bullmq = (await load()) as typeof BullMQ;
    } catch (cause) {
      const { code = "" } = Object(cause) as NodeJS.ErrnoException;
      throw code.endsWith("MODULE_NOT_FOUND") ? missing("bullmq", address) : cause;
    }
    if (!(bullmq as Partial<typeof BullMQ>).Relay) throw missing(BULLMQ, address);
    return new Connection(bullmq, address, onError);
  }

  openQueue(): Promise<BullMQ.Queue<Envelope>> {
    // Nobody reads BullMQ's log of events, which would otherwise outlast the jobs.
    const options = { connection: this.options, streams: { events: { maxLen: 1 } } };
    return this.open(() => new this.bullmq.Queue<Envelope>(QUEUE, options, this.backend));
  }

  openWorker(
    processor: BullMQ.Processor<Envelope, void>,
    options: Omit<BullMQ.WorkerOptions, "connection">,
  ): Promise<BullMQ.Worker<Envelope, void>> {
    const all = { ...options, connection: this.options };
    return this.open(() => new this.bullmq.Worker(QUEUE, processor, all, this.backend));
  }

  openRelay(name: string): Promise<BullMQ.Relay> {
    const { Relay, createPostgresRelayBackend } = this.bullmq;
    const backend = this.address.driver === "pg" ? createPostgresRelayBackend : undefined;
    return this.open(
      () =>
        new Relay({
          connection: this.options,
          backend: backend as BullMQ.RelayBackendFactory | undefined,
          namespace: QUEUE,
          name,
          leaseDuration: LEASE,
          sweepInterval: LEASE / 2,
          maxMessageSize: LARGEST_MESSAGE,
          inboxMaxLength: MOST_MESSAGES,
        }),
    );
  }

  async close(): Promise<void> {
    this.isClosing = true;
    await within(CONNECT_TIMEOUT / 2, Promise.all(this.clients.map((client) => client.close())));
  }

  /** Only the first connection must succeed at once, so that a wrong URL is told right away. */
  private async open<Kind extends Client>(create: () => Kind): Promise<Kind> {
    try {
      const client = create();
      this.clients.push(client);
      client.on("error", (error) => {
        if (!this.isClosing) this.onError(error);
      });
      await new Promise((resolve, reject) => {
        client.on("error", reject);
        client.waitUntilReady().then(resolve, reject);
      });
      return client;
    } catch (error) {
      const { address } = this;
      const cause = causeOf(error);
      if (cause.includes(`optional '${address.driver}'`)) throw missing(address.driver, address);
      // The driver's error is not attached, since it may hold the command with the password.
      throw new MillraceError("IO_FAILED", `cannot use the queue at ${address.name}: ${cause}`);
    }
  }

  /** BullMQ's classes are typed for Redis by default. What is used of them is the same on Postgres. */
  private get backend(): BullMQ.BackendFactory<BullMQ.RedisQueueBackend> {
    const { createPostgresBackend, createRedisBackend } = this.bullmq;
    const factory: unknown =
      this.address.driver === "pg" ? createPostgresBackend : createRedisBackend;
    return factory as BullMQ.BackendFactory<BullMQ.RedisQueueBackend>;
  }

  private get options(): BullMQ.ConnectionOptions {
    const { url, driver } = this.address;
    if (driver === "pg") {
      const options: unknown = {
        connectionString: url,
        migrate: true,
        max: 2,
        connectionTimeoutMillis: CONNECT_TIMEOUT,
        query_timeout: SILENCE,
      };
      return options as BullMQ.ConnectionOptions;
    }
    return {
      url,
      connectTimeout: CONNECT_TIMEOUT,
      socketTimeout: SILENCE,
      // Giving up fails the commands that wait, so that closing ends even while Redis is down.
      retryStrategy: () => (this.isClosing ? null : RECONNECT_DELAY),
    };
  }
}

function missing(name: string, { driver }: Address): MillraceError {
  return new MillraceError("UNSUPPORTED", `a cluster needs the package ${name}`, {
    hint: `Install it beside millrace: npm install ${BULLMQ} ${driver}`,
  });
}

/** With several addresses for a host, each has an error of its own. */
export function causeOf(error: unknown): string {
  return messageOf(error instanceof AggregateError ? error.errors[0] : error);
}

/** Waits for some tidying up, but not forever, and whether or not it succeeds. */
export async function within(milliseconds: number, work: Promise<unknown>): Promise<void> {
  const timer = new AbortController();
  const expiry = sleep(milliseconds, undefined, { signal: timer.signal });
  await Promise.race([work, expiry]).catch(() => undefined);
  timer.abort();
}
