import type { Turn } from '#core/chat/chat.ts';
import { composePrompt, type Prompt, type PromptInput } from '#core/chat/prompt.ts';
import { hasCode } from '#core/errors.ts';
import type { FinishReason } from '#core/providers/finish-reasons.ts';
import { recipientOf } from '#core/providers/profile.ts';
import { plural } from '#core/text/measures.ts';
import { toHubError } from '../../base/failure.ts';
import { errorFields, type Logger } from '../../base/logs/logger.ts';
import type { Paths } from '../../base/paths.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { ProviderTarget } from '../providers/jobs.ts';
import { readProfiles, usableProfile } from '../providers/profiles.ts';
import { runProviderJob } from '../providers/worker-client.ts';

/** A question with its prompt composed and its provider chosen. */
export interface PreparedQuestion {
  target: ProviderTarget;
  asking: PromptInput;
  prompt: Prompt;
  recipient: string;
  sources?: Turn['sources'];
}

export interface AnswerListener {
  signal: AbortSignal;
  log: Logger;
  /** Called when the turn starts, and again whenever its notes change. */
  onTurn(turn: Turn): void;
  onText(text: string): void;
}

const maxShrinkAttempts = 4;
const finishNotes: Record<FinishReason, string[]> = {
  complete: [],
  length: ['The answer was cut short at the limit of its length. Ask for the rest.'],
  filtered: ['The provider withheld the rest of the answer.'],
  'prompt-cut': [
    "The request was longer than the model is loaded to take, and Ollama dropped its start. Lower the profile's context size, or raise Ollama's.",
  ],
  unknown: ['The provider stopped for an unusual reason, so the answer may be incomplete.'],
};

export function prepareQuestion(
  { paths, settings }: { paths: Paths; settings: SettingsStore },
  about: Pick<PromptInput, 'question' | 'material' | 'turns'>,
  wanted?: string,
): PreparedQuestion {
  const values = settings.values();
  const setting = wanted === undefined ? 'chat.profile' : undefined;
  const profile = usableProfile(readProfiles(paths), wanted ?? values['chat.profile'], setting);
  const asking = {
    ...about,
    instructions: values['chat.instructions'],
    contextTokens: profile.contextTokens,
  };
  return {
    target: { profile, timeoutSeconds: values['providers.timeoutSeconds'] },
    asking,
    prompt: composePrompt(asking),
    recipient: recipientOf(profile),
  };
}

/**
 * Asks the provider. It never throws: the returned turn holds the status, the question and any partial
 * answer.
 */
export async function answer(
  prepared: PreparedQuestion,
  { signal, log, onTurn, onText }: AnswerListener,
): Promise<Turn> {
  const { target, asking, recipient } = prepared;
  const turn: Turn = {
    question: asking.question,
    answer: '',
    status: 'answering',
    recipient,
    notes: [],
    sent: [],
    sources: prepared.sources,
  };
  const started = performance.now();
  let { prompt } = prepared;

  function show(...more: string[]): void {
    Object.assign(turn, { sent: prompt.sent, notes: [...prompt.notes, ...more] });
    onTurn(turn);
  }

  async function send(shrinkAttempts: number): Promise<FinishReason> {
    show();
    const { instructions, messages } = prompt;
    let statedLimit = Number.POSITIVE_INFINITY;
    try {
      return await runProviderJob('ask', { ...target, instructions, messages }, signal, (update) => {
        if ('contextTokens' in update) statedLimit = update.contextTokens;
        else if ('thinking' in update) show('The model is thinking.');
        else if ('waitSeconds' in update)
          show(`The provider is busy. Trying again in ${plural(update.waitSeconds, 'second')}.`);
        else {
          if (turn.notes.length > prompt.notes.length) show();
          turn.answer += update.text;
          onText(update.text);
        }
      });
    } catch (error) {
      const mayShrink =
        hasCode(error, 'context_too_long') && !turn.answer && shrinkAttempts < maxShrinkAttempts;
      const smaller = mayShrink && smallerPrompt(asking, prompt, statedLimit);
      if (!smaller) throw error;
      prompt = smaller;
      return send(shrinkAttempts + 1);
    }
  }

  const logFields = (): Record<string, string | number> => ({
    vendor: target.profile.vendor,
    tokens: prompt.tokens,
    characters: turn.answer.length,
    ms: Math.round(performance.now() - started),
  });
  try {
    const finishReason = await send(0);
    Object.assign(turn, { status: 'done', notes: [...prompt.notes, ...finishNotes[finishReason]] });
    log.info('chat.answer.completed', logFields());
  } catch (error) {
    const { code, message } = toHubError(error);
    const outcome =
      code === 'cancelled' ? { status: 'stopped' } : { status: 'failed', error: { code, message } };
    Object.assign(turn, { ...outcome, notes: prompt.notes });
    log[turn.error ? 'warn' : 'info'](`chat.answer.${turn.status}`, {
      ...logFields(),
      ...errorFields(error),
    });
  }
  return turn;
}

/**
 * Composes a shorter prompt, for a model whose context is smaller than its profile says. Returns undefined if
 * the prompt cannot shrink.
 */
function smallerPrompt(asking: PromptInput, { tokens }: Prompt, statedLimit: number): Prompt | undefined {
  // If our token estimate already fits the provider's stated limit, the estimate is too low, so cut by a
  // fixed share.
  const contextTokens = statedLimit < tokens ? statedLimit : Math.round(tokens * 0.6);
  try {
    const smaller = composePrompt({ ...asking, contextTokens });
    if (statedLimit < asking.contextTokens)
      smaller.notes.push(
        `The provider takes only ${statedLimit} tokens at once. Set that as the profile's context size.`,
      );
    return smaller.tokens < tokens ? smaller : undefined;
  } catch {
    return undefined;
  }
}
