import { onCleanup } from 'solid-js';
import { createStore } from 'solid-js/store';
import { asPattern } from '#core/clips/privacy.ts';
import type { SettingRow } from '#core/protocol/methods/configuration.ts';
import { isHistoryLimit } from '#core/settings/history.ts';
import { plural } from '#core/text/measures.ts';
import type { Hub } from '../connection/hub.ts';
import { refusalInFieldWords } from '../connection/wording.ts';
import type { FieldSpec } from './forms.ts';

export interface FieldProps {
  hub: Hub;
  spec: FieldSpec;
  row: SettingRow;
  changed(row: SettingRow): void;
}

/** The editing of one setting. Typed text is a draft until it is committed, and a refused draft is never dropped. */
export interface Editing {
  /** The draft, or else the stored value as text. */
  text(): string;
  /** Why the last change was refused. */
  problem(): string | undefined;
  /** What became of the last edit, where that is not what was typed. */
  note(): string | undefined;
  type(text: string): void;
  commit(): Promise<void>;
  /** Returns whether there was a draft to cancel. */
  cancel(): boolean;
  /** Stores a value, after asking if it would erase history. It fails if the hub refuses. */
  store(value: unknown): Promise<void>;
}

const cancelled = 'The edit was cancelled.';

// Edits are kept by key outside the fields, so that a refused one is still there when its page is opened again.
const [edits, setEdits] = createStore<Record<string, { draft?: string; problem?: string; note?: string }>>(
  {},
);

export function createEditing(props: FieldProps): Editing {
  const { hub, spec } = props;
  const { key, label, unit = 1 } = spec;
  const initial = props.row.value;
  const update = (edit: (typeof edits)[string]): void =>
    setEdits(key, { draft: undefined, problem: undefined, note: undefined, ...edit });
  let committing: string | undefined;
  let isShown = true;

  /** The user may have left the page by the time that the hub answers. */
  function tellIfGone(): void {
    const { problem, note, draft } = edits[key] ?? {};
    if (isShown) return;
    if (problem) hub.showNotice({ level: 'error', title: `“${label}” was not changed`, message: problem });
    else if (note && note !== cancelled) hub.showNotice({ level: 'warning', title: label, message: note });
    if (draft === undefined) update({});
  }

  async function send(value: unknown): Promise<void> {
    if (key === 'localOcr.languages') await refuseIfNotInstalled(hub, String(value).split('+'));
    const { erases } = isHistoryLimit(key) ? await hub.call('config.preview', { key, value }) : { erases: 0 };
    const what = plural(erases, 'entry', 'entries');
    const message = `This value of “${label}” erases ${what} of history for good. Pinned entries and saves stay.`;
    if (erases > 0 && !(await hub.ask({ title: `Erase ${what}?`, message, action: 'Erase' }))) return;
    props.changed(await hub.call('config.set', { key, value, confirm: true }));
  }

  async function store(value: unknown, note?: string): Promise<void> {
    const { draft } = edits[key] ?? {};
    try {
      await send(value);
      // An earlier warning or refusal about this field is no longer true.
      if (`${hub.notice()?.title} ${hub.notice()?.message}`.includes(`“${label}”`)) hub.showNotice(undefined);
      if (edits[key]?.draft === draft) update({ note });
    } catch (error) {
      update({ draft: edits[key]?.draft, problem: refusalInFieldWords(spec, (error as Error).message) });
      throw error;
    } finally {
      tellIfGone();
    }
  }

  async function commit(): Promise<void> {
    const { draft } = edits[key] ?? {};
    if (draft === undefined || draft === committing) return;
    committing = draft;
    const value = valueFrom(draft, initial, unit);
    const lines = spec.patterns ? (value as string[]) : [];
    await store(spec.patterns ? lines.map(asPattern) : value, patternNote(lines)).catch(() => {});
    committing = undefined;
  }

  addEventListener('pagehide', commit);
  onCleanup(() => {
    removeEventListener('pagehide', commit);
    isShown = false;
    if (edits[key]?.draft === undefined) update({});
    else void commit();
  });

  return {
    text: () => edits[key]?.draft ?? textOf(props.row.value, unit),
    problem: () => edits[key]?.problem,
    note: () => edits[key]?.note,
    type: (draft) => update({ draft }),
    commit,
    store,
    cancel() {
      if (edits[key]?.draft === undefined) return false;
      update({ note: cancelled });
      return true;
    },
  };
}

function textOf(value: unknown, unit: number): string {
  if (Array.isArray(value)) return value.join('\n');
  return String(typeof value === 'number' ? Number((value / unit).toPrecision(7)) : value);
}

/** Converts typed text to the type of the stored value. What is no number goes to the hub as text, to be refused. */
function valueFrom(text: string, stored: unknown, unit: number): unknown {
  if (Array.isArray(stored)) return text.split('\n').filter((line) => line.trim());
  if (typeof stored !== 'number') return text;
  // A comma before three digits may separate thousands or decimals, so it is not guessed at.
  const number = text.trim() === '' ? Number.NaN : Number(text.replace(/,(?=\d\d?\s*$)/, '.'));
  if (!Number.isFinite(number)) return text;
  return unit === 1 ? number : Math.round(number * unit);
}

function patternNote(lines: string[]): string | undefined {
  const plain = lines.filter((line) => asPattern(line) !== line);
  const told = plain.map(
    (line) =>
      `“${line}” is not a regular expression, so it was stored as “${asPattern(line)}”, which matches that text.`,
  );
  return told.join(' ') || undefined;
}

/** A language that is not installed would make every reading fail. The hub refuses one that does not exist. */
async function refuseIfNotInstalled(hub: Hub, codes: string[]): Promise<void> {
  const missing = (await hub.call('extract.languages', {})).available.find(({ code }) =>
    codes.includes(code),
  );
  if (missing) throw new Error(`${missing.name} is not installed. Choose it under “Add a language” first.`);
}
