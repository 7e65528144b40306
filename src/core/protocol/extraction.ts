import type { Box, Doubt, Rotation } from '../documents/document.ts';
import type { NamedLanguage } from '../documents/languages.ts';
import type { Failure } from '../errors.ts';

/** Request ids are restricted because they become part of a file name. */
export const requestIdPattern = /^[\w-]{1,64}$/;

export interface StoredOutput {
  /** The archive's entry; absent when nothing new was saved. */
  id?: string;
  files: string[];
  outcome: 'saved' | 'duplicate-suppressed';
}

/** The result of extracting text. When `found` is `nothing`, the clipboard was not changed. */
export interface TextOutcome extends Doubt {
  found: 'text' | 'table' | 'nothing';
  characters: number;
  /** The file that was written in place of the clipboard. */
  files?: string[];
  /** Sentences about anything left unread or sent to a provider. */
  notes?: string[];
}

/** A file that was not fully read. `skipped` means that a limit or its type excluded it. */
export interface FileProblem extends Failure {
  file: string;
  kind: 'failed' | 'skipped';
}

export interface RunReport extends Doubt {
  /** The saved outputs. */
  files: string[];
  failed: number;
  skipped: number;
  /** The first hundred problems. */
  problems: FileProblem[];
  /** Whether the JSON was also copied to the clipboard. */
  copied: boolean;
}

/** An extraction as the window shows it. */
export interface Job {
  id: string;
  title: string;
  status: 'running' | 'done' | 'failed' | 'cancelled';
  /** The number of files done. A fraction counts the pages of the current file. */
  done: number;
  total: number;
  /** The current step, or the outcome. */
  detail: string;
  /** The entries of the first twenty documents that it saved. */
  results: { id: string; title: string }[];
  problems: FileProblem[];
  /** Its result was not copied, because something else had been. `extract.copy` copies it. */
  canCopy?: true;
  /** The first few words that OCR was unsure of. */
  uncertain?: string[];
  /** Once this language is added, what needed it is read again. */
  missingLanguage?: NamedLanguage;
  /** The code of the language that this job installs. Its `done` and `total` are bytes. */
  addsLanguage?: string;
}

export interface InstalledLanguage extends NamedLanguage {
  builtIn: boolean;
  /** Every picture is read in it. */
  default: boolean;
  /** It is also used whenever a picture turns out to be in its script. */
  automatic: boolean;
}

/** Boxes on a page of this size, once it is turned upright. */
export interface Highlights {
  width: number;
  height: number;
  rotation: Rotation;
  boxes: Box[];
}
