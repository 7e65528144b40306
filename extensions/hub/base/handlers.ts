import type { Progress } from '#core/protocol/envelope.ts';
import type { MethodName, ParsedParams, Result } from '#core/protocol/methods.ts';
import type { Logger } from './logs/logger.ts';

export interface CallContext {
  /** Aborts when the caller cancels or goes away. */
  signal: AbortSignal;
  progress(progress: Progress): void;
  correlationId: string;
  /** A logger that adds the correlation id to each line. */
  log: Logger;
}

/** The handlers of every method in some groups, such as `space` for `space.list` and its siblings. */
export type Handlers<Group extends string = string> = {
  [Name in MethodName as Name extends `${Group}.${string}` ? Name : never]: (
    params: ParsedParams<Name>,
    context: CallContext,
  ) => Result<Name> | Promise<Result<Name>>;
};
