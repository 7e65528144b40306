import type { Failure } from '../errors.ts';

export const chatKinds = ['general', 'document'] as const;

export type ChatKind = (typeof chatKinds)[number];

export const chatNames: Record<ChatKind, string> = { general: 'SmrtChat', document: 'Document Chat' };

export const maxQuestionLength = 32_000;
export const maxTitleLength = 200;
export const maxResults = 20;

/** The metadata of a chat. Nothing else about a chat is written to disk. */
export interface ChatSession {
  sessionId: string;
  kind: ChatKind;
  /** A title typed by the user. It is never derived from the chat's content. */
  title: string | null;
  /** ISO 8601, in UTC. */
  createdAt: string;
  updatedAt: string;
  messageCount: number;
}

/** The document or search results that a chat is about, split into chunks that an answer can cite. */
export interface Material {
  title: string;
  /** What a chunk is: a page, a part of a document that has no pages, or a search result. */
  unit: 'page' | 'part' | 'result';
  /** The name of the space or folder in which passages among the results were found. */
  library?: string;
  pieces: Chunk[];
}

export interface Chunk {
  number: number;
  title?: string;
  text: string;
}

export interface Message {
  role: 'user' | 'assistant';
  content: string;
}

export interface Turn {
  question: string;
  answer: string;
  status: 'answering' | 'done' | 'stopped' | 'failed';
  recipient: string;
  /** Sentences for the user about anything left out of the request or the answer, and about delays. */
  notes: string[];
  /** The numbers of the chunks that were sent, wholly or in part. */
  sent: number[];
  /** The saves that passages were taken from for this question. */
  sources?: { number: number; title: string }[];
  error?: Failure;
}

export interface ChatView extends ChatSession {
  document?: { title: string; unit: Material['unit']; count: number };
  /** Progress, present while the document is being extracted. */
  reading?: { title: string; done: number; total: number };
  results: { number: number; title: string }[];
  /** Where each question looks for passages. */
  library?: { name: string; folder: string; history: boolean };
  turns: Turn[];
}

export interface ListedChat extends ChatSession {
  /** The chat's subject. Absent unless the running hub has the chat in memory. */
  about?: string;
}
