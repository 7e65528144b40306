import type { IconName } from '../components/icon.tsx';

/** `page` is what a link or `--page` names. */
export const settingsPages = [
  { page: 'spaces', title: 'Spaces', icon: 'folder' },
  { page: 'hotkeys', title: 'Hotkeys', icon: 'keyboard' },
  { page: 'privacy', title: 'Privacy', icon: 'shield' },
  { page: 'web', title: 'Web copies', icon: 'web' },
  { page: 'extract-text', title: 'Extract text', icon: 'scan_text' },
  { page: 'extract-structured-text', title: 'Documents', icon: 'braces' },
  { page: 'providers', title: 'Cloud providers', icon: 'cloud' },
  { page: 'chat', title: 'Chat', icon: 'chat' },
  { page: 'automation', title: 'Automation', icon: 'plug' },
  { page: 'support', title: 'Support', icon: 'bundle' },
  { page: 'storage', title: 'Storage Guard', icon: 'drive' },
  { page: 'retention', title: 'Retention', icon: 'legal' },
  { page: 'appearance', title: 'Appearance', icon: 'paint' },
  { page: 'updates', title: 'Updates', icon: 'drop' },
  { page: 'status', title: 'Status', icon: 'health' },
] as const satisfies { page: string; title: string; icon: IconName }[];

export type PageName = (typeof settingsPages)[number]['page'];
