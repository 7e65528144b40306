import { z } from 'zod';
import {
  type ChatSession,
  type ChatView,
  type Chunk,
  chatKinds,
  type ListedChat,
  maxQuestionLength,
  maxResults,
  maxTitleLength,
  type Turn,
} from '../../chat/chat.ts';
import type { Prompt } from '../../chat/prompt.ts';
import type { ProfileView } from '../../providers/profile.ts';
import { flag, id, method, path, terms } from './method.ts';
import type { Saved } from './saving.ts';

export interface Model {
  id: string;
  /** The context size, if the provider reports it. */
  contextTokens?: number;
  vision?: boolean;
}

/** The passages of one entry that match a question. */
export interface LibraryPassage {
  id: string;
  /** A save's file name. */
  title: string;
  file?: string;
  text: string;
}

const library = { space: id.optional(), folder: path.optional(), history: z.boolean().default(false) };
const kind = z.string().toLowerCase().pipe(z.enum(chatKinds));
const session = { sessionId: z.string().toLowerCase().pipe(z.guid()) };
const confirm = flag.default(false);
const question = z.string().trim().max(maxQuestionLength);
const lang = z.string().max(200).optional();
const text = z.string().max(4096).optional();
const number = z.int().min(1);

export const chatMethods = {
  'provider.list': method('The profiles, and where each gets its key.', {}).returns<ProfileView[]>(),
  'provider.save': method(
    'Adds a profile, or changes what is given of one. `key` goes to the keyring; an empty one is erased.',
    {
      vendor: id,
      name: id.default('default'),
      baseUrl: text,
      model: text,
      contextTokens: z.number().optional(),
      vision: z.boolean().optional(),
      keyVariable: text,
      key: text,
    },
  ).returns<ProfileView>(),
  'provider.remove': method('Removes a profile and its key.', { profile: id }).returns<{ id: string }>(),
  'provider.models': method("Asks a profile's server for its models.", { profile: id }).returns<Model[]>(),
  'provider.test': method("Has a profile's model answer a one-line question.", { profile: id }).returns<{
    recipient: string;
    ms: number;
  }>(),

  'chat.open': method('Shows Document Chat or SmrtChat.', { kind }).returns<null>(),
  'chat.create': method('Starts a chat session, and says so unless `quiet`.', {
    kind: kind.default('general'),
    quiet: flag.default(false),
  }).returns<ChatSession>(),
  'chat.list': method('The sessions, latest first.', { kind: kind.optional() }).returns<ListedChat[]>(),
  'chat.copyList': method('Copies the metadata of the sessions.', { kind: kind.optional() }).returns<
    ChatSession[]
  >(),
  'chat.export': method('Copies the metadata of one session.', session).returns<ChatSession>(),
  'chat.setTitle': method("Sets a session's title. An empty one clears it.", {
    ...session,
    title: z.string().max(maxTitleLength).optional(),
    'clear-title': flag.default(false),
  }).returns<ChatSession>(),
  'chat.delete': method('Deletes a session.', { ...session, confirm }).returns<{ deleted: number }>(),
  'chat.purge': method('Deletes every session of a kind.', { kind, confirm }).returns<{ deleted: number }>(),

  'chat.sendClipboard': method('Reads the current clip into a new Document Chat. Nothing is sent yet.', {
    lang,
  }).returns<ChatSession>(),
  'chat.sendDocument': method(
    'Reads a file into a new Document Chat. Given none, it has the user pick. Nothing is sent yet.',
    { path: path.optional(), file: path.optional(), lang, password: z.string().max(1000).optional() },
  ).returns<ChatSession>(),
  'chat.attach': method('Gives entries to a general chat, each as its text around the terms.', {
    ...session,
    ids: z.array(id).min(1).max(maxResults),
    terms,
  }).returns<null>(),
  'chat.attachFile': method(
    'Reads a file on this computer, and gives its text to a general chat as one more result.',
    { ...session, path },
  ).returns<null>(),
  'chat.setLibrary': method(
    'Has each question of a general chat look for passages in a space or a folder, which `pick` asks for. With neither, it stops.',
    { ...session, ...library, pick: z.boolean().default(false) },
  ).returns<null>(),
  'chat.findPassages': method(
    'The passages of a space or a folder that best match a question, up to a number of tokens.',
    {
      ...library,
      question: question.min(1),
      tokens: z.int().min(1),
    },
  ).returns<{ name: string; passages: LibraryPassage[] }>(),
  'chat.detach': method('Takes a search result out of a chat.', { ...session, number }).returns<null>(),

  'chat.show': method('A session with its transcript.', session).returns<ChatView>(),
  'chat.preview': method(
    'What a question would send, and to whom. Only with `whole` are the messages given.',
    {
      sessionId: session.sessionId.optional(),
      question,
      profile: id.optional(),
      whole: z.boolean().default(false),
    },
  ).returns<Prompt & { recipient: string }>(),
  'chat.ask': method('Sends a question. The answer arrives as the `text` of progress reports.', {
    ...session,
    question: question.min(1),
    profile: id.optional(),
  }).returns<Turn>(),
  'chat.stop': method("Stops a session's answer, or the reading of its document.", session).returns<null>(),
  'chat.source': method(
    'A page, part or search result that an answer can cite. `turn` says for which question it was found.',
    {
      ...session,
      number,
      turn: z.int().min(0).optional(),
    },
  ).returns<Chunk & { isMarkdown: boolean }>(),
  'chat.picture': method("A page of a chat's document as a `data:` address.", {
    ...session,
    number,
  }).returns<{
    address: string;
  }>(),
  'chat.copyAnswer': method('Copies the answer of a turn, counted from 0.', {
    ...session,
    turn: z.int().min(0),
  }).returns<null>(),
  'chat.openLink': method('Opens a web address in the browser.', {
    url: z.url({ protocol: /^https?$/ }).max(4096),
  }).returns<null>(),
  'chat.save': method('Saves a transcript to the active space, as Markdown.', session).returns<Saved>(),
};
