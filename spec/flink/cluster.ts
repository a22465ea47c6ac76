import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { buildHarness } from './java.js';

/** An event or a watermark, as in the recorded scenarios. */
export interface Step {
  readonly event?: object;
  readonly watermark?: number;
}

/** A table of given events. */
export interface Table {
  /** As SQL, so quoted where it needs to be. */
  readonly name: string;
  /** As SQL: the part of `CREATE TABLE` that lists the columns. */
  readonly columns: string;
  readonly steps: readonly Step[];
  /** How many parallel readers share the events. With more than one, which events are late is a race. */
  readonly readers?: number;
}

/** What to run on a table. */
export interface Statement {
  readonly query: string;
  readonly watermark: string;
  readonly settings: Readonly<Record<string, string>>;
}

/** What Flink returned. Instants are epoch milliseconds. */
export interface Answer {
  readonly columns: string[];
  readonly rows: unknown[][];
  /** The parallel instances of the last operator that gave rows. */
  readonly subtasks: number[];
}

type Reply = { id: number } & (Answer | { error: string });

/** One JVM that runs each query as a Flink job with parallelism 2. */
export class Cluster {
  private readonly java = spawn(
    'java',
    [
      // The jobs are too short to repay the optimising compiler.
      '-XX:TieredStopAtLevel=1',
      '-XX:+UseSerialGC',
      // A zone that no query uses, so that one which leans on the host's zone fails.
      '-Duser.timezone=Pacific/Chatham',
      ...buildHarness('QueryRunner'),
    ],
    { stdio: ['pipe', 'pipe', 'inherit'] },
  );
  private readonly closed = once(this.java, 'close');
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private jobs = 0;

  constructor() {
    createInterface({ input: this.java.stdout }).on('line', (line) => {
      const reply = JSON.parse(line) as Reply;
      this.waiting.get(reply.id)?.(reply);
      this.waiting.delete(reply.id);
    });
  }

  async run(table: Table, { query, watermark, settings }: Statement): Promise<Answer> {
    const id = this.jobs++;
    const steps = JSON.stringify(table.steps).replaceAll("'", "''");
    const createTable = `CREATE TABLE ${table.name} (${table.columns}, ${watermark})
      WITH ('connector' = 'replay', 'readers' = '${table.readers ?? 1}', 'steps' = '${steps}')`;
    this.java.stdin.write(`${JSON.stringify({ id, settings, createTable, query })}\n`);

    const reply = await Promise.race([
      new Promise<Reply>((resolve) => this.waiting.set(id, resolve)),
      this.closed.then(() => ({ error: 'The JVM stopped before it answered.' })),
    ]);
    if ('error' in reply) throw new Error(`Flink failed on\n${watermark}\n${query}\n${reply.error}`);
    return reply;
  }

  async stop(): Promise<void> {
    this.java.stdin.end();
    await this.closed;
  }
}
