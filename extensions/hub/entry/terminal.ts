import { once } from 'node:events';
import { inspect } from 'node:util';
import type { Failure } from '#core/errors.ts';
import type { Flags } from '#core/settings/layers.ts';
import type { SocketClient } from '../api/transport/socket-client.ts';
import { toHubError } from '../base/failure.ts';
import { createLogger, errorFields, logFile } from '../base/logs/logger.ts';
import type { Paths } from '../base/paths.ts';

/** A command's options and output. Results go to standard output, and everything else to standard error. */
export interface Terminal {
  paths: Paths;
  flags: Flags;
  json: boolean;
  /** A connection that is open already. */
  hub?: SocketClient;
  /** Prints `value` as JSON with --json, and otherwise prints `text`, if given. */
  result(value: unknown, text?: string): Promise<void>;
  /** Prints output that is too long to hold in memory at once. */
  stream(chunks: Iterable<string>): Promise<void>;
  note(message: string): void;
  /** Reports an error and sets the exit status. */
  fail(error: unknown): void;
  /** Runs a task for each input in order. A failed input gets an error line, and the others still run. */
  forEachInput<Input extends string | { file: string }>(
    inputs: Iterable<Input> | AsyncIterable<Input>,
    task: (input: Input) => Promise<void>,
  ): Promise<void>;
}

export function createTerminal(paths: Paths): Terminal {
  const log = createLogger(paths, 'cli');
  const logPath = logFile(paths, 'cli');

  function record(error: unknown): Failure {
    const { code, message, cause } = toHubError(error);
    log.warn('command.failed', errorFields(error));
    if (terminal.flags['log.level'] === 'debug') terminal.note(inspect(cause ?? error));
    process.exitCode = code === 'usage' || code === 'bad_request' ? 2 : 1;
    return { code, message };
  }

  const terminal: Terminal = {
    paths,
    flags: {},
    json: false,
    async result(value, text) {
      const line = terminal.json ? JSON.stringify(value) : text;
      if (line === undefined) return;
      await terminal.stream([line.endsWith('\n') ? line : `${line}\n`]);
    },
    async stream(chunks) {
      for (const chunk of chunks) {
        if (!process.stdout.write(process.stdout.isTTY ? withoutEscapes(chunk) : chunk))
          await once(process.stdout, 'drain');
      }
    },
    note: (message) => void process.stderr.write(`${withoutEscapes(message)}\n`),
    fail(error) {
      const failure = record(error);
      terminal.note(
        terminal.json
          ? JSON.stringify({ error: { ...failure, log: logPath } })
          : `smrthub: ${failure.message}\nLog: ${logPath}`,
      );
    },
    async forEachInput(inputs, task) {
      let failed = false;
      for await (const input of inputs) {
        const file = typeof input === 'string' ? input : input.file;
        await task(input).catch(async (error: unknown) => {
          const failure = record(error);
          terminal.note(`smrthub: ${file}: ${failure.message}`);
          await terminal.result({ file, error: failure });
          failed = true;
        });
      }
      if (failed) terminal.note(`Log: ${logPath}`);
    },
  };
  return terminal;
}

/** Replaces control characters, so that copied text cannot send escape sequences to the terminal. */
function withoutEscapes(text: string): string {
  return text.replace(/[^\P{Cc}\t\n\r]/gu, '\ufffd');
}
