import { basename } from 'node:path';
import { maxQuestionLength } from '#core/chat/chat.ts';
import { citedIn } from '#core/chat/citations.ts';
import { HubError } from '#core/errors.ts';
import { createLogger } from '../../base/logs/logger.ts';
import { answer, type PreparedQuestion, prepareQuestion } from '../../features/chat/answer.ts';
import { readDocument } from '../../features/chat/document.ts';
import { createReader } from '../../features/extraction/client.ts';
import { doubtNote } from '../../features/extraction/extracted.ts';
import { requireSettings } from '../../store/settings/required.ts';
import { openSettings } from '../../store/settings/store.ts';
import type { Terminal } from '../terminal.ts';
import { resolveInput } from './inputs.ts';
import { interruptible } from './interruption.ts';
import { showProgress } from './progress-line.ts';

export interface AskOptions {
  profile?: string;
  dryRun?: boolean;
  lang?: string;
  password?: string;
}

/** Runs `smrthub ask`. It needs no hub, and stores neither a session nor a transcript. */
export function runAsk(
  terminal: Terminal,
  file: string,
  question: string,
  { profile, dryRun, lang, password = process.env.SMRTHUB_PDF_PASSWORD }: AskOptions,
): Promise<void> {
  if (!question || question.length > maxQuestionLength)
    throw new HubError('usage', `Give a question of up to ${maxQuestionLength} characters.`);
  const { paths } = terminal;
  const settings = openSettings(paths, terminal.flags);
  // Invalid settings stop the command, because a default could send the document to the wrong provider.
  const values = requireSettings(settings, /^(?:\*$|chat\.|localOcr\.)/);
  // This call only checks the provider, so that a missing one is reported before a long extraction.
  prepareQuestion({ paths, settings }, { question, turns: [] }, profile);

  return interruptible(terminal, async (signal) => {
    const { path, unnamed } = await resolveInput(terminal, file, values['localOcr.maxFileBytes']);
    const reader = createReader('normal', () => values['localOcr.idleSeconds']);
    const onPage = (number: number, total: number): void =>
      showProgress(`Reading page ${number} of ${total}`);
    const reading = { reader, paths, settings, signal, lang, password, onPage };
    const material = await readDocument(unnamed ? '' : basename(path), { path }, reading).finally(() => {
      reader.close();
      showProgress('');
    });
    for (const note of [material.note, doubtNote(material.doubt)])
      if (note) terminal.note(`smrthub: ${note}`);
    const prepared = prepareQuestion({ paths, settings }, { question, material, turns: [] }, profile);
    const { prompt, recipient } = prepared;
    terminal.note(`smrthub: ${dryRun ? 'Would send' : 'Sending'} ${prompt.summary} to ${recipient}.`);
    if (!dryRun) return printAnswer(terminal, file, prepared, signal);
    for (const note of prompt.notes) terminal.note(`smrthub: ${note}`);
    const texts = [prompt.instructions, ...prompt.messages.map(({ content }) => content)];
    await terminal.result({ file, recipient, ...prompt }, texts.join('\n\n'));
  });
}

async function printAnswer(
  terminal: Terminal,
  file: string,
  prepared: PreparedQuestion,
  signal: AbortSignal,
): Promise<void> {
  const printed = new Set<string>();
  const printNotes = ({ notes }: { notes: string[] }): void => {
    for (const note of notes) if (!printed.has(note)) terminal.note(`smrthub: ${note}`);
    for (const note of notes) printed.add(note);
  };
  let printing = Promise.resolve();
  const turn = await answer(prepared, {
    signal,
    log: createLogger(terminal.paths, 'cli'),
    onTurn: printNotes,
    onText(text) {
      if (!terminal.json) printing = printing.then(() => terminal.stream([text]));
    },
  });
  await printing;
  if (!terminal.json && turn.answer && !turn.answer.endsWith('\n')) await terminal.stream(['\n']);
  printNotes(turn);
  const { question, recipient, notes, sent, error } = turn;
  const pages = citedIn(turn.answer, sent, prepared.asking.material?.unit);
  if (!signal.aborted)
    await terminal.result({ file, question, answer: turn.answer, pages, recipient, notes, error });
  if (error) throw new HubError(error.code, error.message);
}
