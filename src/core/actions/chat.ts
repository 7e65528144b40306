import type { Action } from './action.ts';

// Only a few chat actions are in the tray, because its menu must fit a small screen.
const inTray = { icon: 'chat', trayGroup: 'chat' } as const;
/** These actions need a session id or a confirmation, so no menu offers them. */
const unlisted = { icon: 'chat', unlisted: true } as const;

export const chatActions: Action[] = [
  {
    ...inTray,
    verb: 'send-clipboard-structured-to-ai',
    title: 'Send clipboard to AI',
    icon: 'send',
    method: 'chat.sendClipboard',
  },
  {
    verb: 'send-documents-structured-to-ai',
    title: 'Send a document to AI',
    icon: 'send',
    method: 'chat.sendDocument',
  },
  {
    verb: 'open-document-chat',
    icon: 'chat',
    title: 'Document Chat',
    method: 'chat.open',
    params: { kind: 'document' },
  },
  {
    verb: 'open-smrtchat',
    icon: 'chat',
    title: 'SmrtChat',
    method: 'chat.open',
    params: { kind: 'general' },
  },
  { ...inTray, verb: 'create-chat-session', title: 'Create chat session', method: 'chat.create' },
  { ...inTray, verb: 'list-chat-sessions', title: 'List chat sessions', method: 'chat.copyList' },
  { ...unlisted, verb: 'export-chat-session', title: 'Export chat session', method: 'chat.export' },
  { ...unlisted, verb: 'set-chat-session-title', title: 'Set chat session title', method: 'chat.setTitle' },
  { ...unlisted, verb: 'delete-chat-session', title: 'Delete chat session', method: 'chat.delete' },
  { ...unlisted, verb: 'purge-chat-sessions', title: 'Purge chat sessions', method: 'chat.purge' },
];
