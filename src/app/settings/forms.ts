import type { SettingKey } from '#core/settings/definitions.ts';
import type { PageName } from './pages.ts';

/** Describes a settings field. The kind of control is chosen from the value's type. */
export interface FieldSpec {
  key: SettingKey;
  label: string;
  hint?: string;
  choices?: Record<string, string>;
  /** The choices are the providers' profiles: all, or those that read pictures. */
  profiles?: 'all' | 'vision';
  /** Shows a multi-line text area. */
  long?: true;
  /** Each line is a regular expression. */
  patterns?: true;
  /** The stored value is divided by this for display. */
  unit?: number;
}

const mebibyte = 1024 * 1024;

const cloudOcr: FieldSpec[] = [
  {
    key: 'cloudOcr.mode',
    label: 'Where OCR runs',
    hint: 'Any but the first sends pictures of pages to the provider.',
    choices: {
      'local-only': 'Local only',
      'local-first': 'Local first',
      'cloud-first': 'Cloud first',
      'cloud-only': 'Cloud only',
    },
  },
  { key: 'cloudOcr.profile', label: 'Provider for cloud OCR', profiles: 'vision' },
];

export const forms: Partial<Record<PageName, FieldSpec[]>> = {
  privacy: [
    { key: 'privacy.paused', label: 'Pause', hint: 'Nothing that you copy is read.' },
    { key: 'history.enabled', label: 'Keep a history of copies' },
    { key: 'history.days', label: 'Days to keep it', hint: 'Pinned entries and saves never expire.' },
    {
      key: 'history.maxBytes',
      label: 'Size of history, in MiB',
      hint: 'The oldest unpinned entries go first.',
      unit: mebibyte,
    },
    { key: 'privacy.keepSecretsOut', label: 'Keep keys and tokens out of history' },
    { key: 'clipboard.keepAfterExit', label: 'Keep a copy when its app closes' },
    { key: 'clipboard.maxBytes', label: 'Largest copy, in MiB', unit: mebibyte },
    { key: 'privacy.excludedApps', label: 'Apps that are never read', hint: 'One to a line.' },
    {
      key: 'privacy.excludedPatterns',
      label: 'Text that is never kept',
      hint: 'Words or regular expressions, one to a line.',
      patterns: true,
    },
  ],
  web: [
    {
      key: 'web.downloadPictures',
      label: 'Download pictures',
      hint: 'Only when you save a page, so that it works offline.',
    },
    { key: 'web.maxPictures', label: 'Most pictures for a page' },
    { key: 'web.maxPictureBytes', label: 'Largest picture, in MiB', unit: mebibyte },
    { key: 'web.timeoutSeconds', label: 'Seconds to wait for a site' },
    { key: 'web.searchUrl', label: 'Web search address', hint: '%s stands for the words.' },
  ],
  'extract-text': [
    {
      key: 'localOcr.languages',
      label: 'Always read',
      hint: 'The codes of installed languages, such as eng+deu.',
    },
    { key: 'localOcr.engine', label: 'Engine', choices: { auto: 'Automatic', tesseract: 'Tesseract' } },
    { key: 'localOcr.indexSaved', label: 'Search inside saved pictures and PDFs' },
    { key: 'localOcr.indexHistory', label: 'Search inside pictures in history' },
    {
      key: 'localOcr.warmOnCopy',
      label: 'Get ready when a picture is copied',
      hint: 'Quicker, for some memory.',
    },
    ...cloudOcr,
  ],
  'extract-structured-text': [
    { key: 'localOcr.maxFilesPerRun', label: 'Most files in a run' },
    { key: 'localOcr.maxFileBytes', label: 'Largest file, in MiB', unit: mebibyte },
    { key: 'localOcr.maxPixels', label: 'Largest picture, in megapixels', unit: 1_000_000 },
    { key: 'localOcr.maxPdfPagesPerDocument', label: 'Most pages of a PDF', hint: '0 reads them all.' },
    {
      key: 'localOcr.maxEmbeddedPictures',
      label: 'Most pictures read in a document',
      hint: 'The rest are named as not read.',
    },
    { key: 'localOcr.timeoutSeconds', label: 'Seconds before giving up' },
    ...cloudOcr,
  ],
  chat: [
    { key: 'chat.profile', label: 'Provider', profiles: 'all' },
    {
      key: 'chat.saveDocuments',
      label: 'Save the extraction of a file that is sent to AI',
      hint: 'As JSON in the space. A transcript is saved only when you ask.',
    },
    { key: 'providers.timeoutSeconds', label: 'Seconds to wait for a silent provider' },
    {
      key: 'chat.instructions',
      label: 'Your instructions',
      hint: 'Sent with every question, such as "Answer briefly".',
      long: true,
    },
  ],
  automation: [
    {
      key: 'bridge.enabled',
      label: 'HTTP bridge',
      hint: 'Programs on this computer that have the token can read the clipboard and run actions.',
    },
    { key: 'bridge.port', label: 'Port', hint: '0 takes any free one.' },
    { key: 'bridge.maxBodyBytes', label: 'Largest request, in MiB', unit: mebibyte },
  ],
  support: [
    { key: 'support.bundleOnCrash', label: 'Make a bundle after a crash' },
    { key: 'support.folder', label: 'Folder for exports', hint: 'Leave it empty for the desktop.' },
  ],
  storage: [
    { key: 'guard.enabled', label: 'Check by itself' },
    { key: 'guard.intervalSeconds', label: 'Minutes between checks', unit: 60 },
    { key: 'guard.lowSpaceBytes', label: 'Warn below, in GiB', unit: 1024 * mebibyte },
    { key: 'guard.lowSpacePercent', label: 'Warn below, in percent' },
  ],
  updates: [
    {
      key: 'updates.mode',
      label: 'Look for updates',
      choices: { ask: 'Not until I agree', automatic: 'Once a day', manual: 'Only when I ask', off: 'Never' },
    },
  ],
  appearance: [
    {
      key: 'appearance.theme',
      label: 'Theme',
      choices: { system: 'As the system', light: 'Light', dark: 'Dark' },
    },
    {
      key: 'appearance.contrast',
      label: 'Contrast',
      choices: { system: 'As the system', normal: 'Normal', high: 'High' },
    },
    { key: 'notifications.enabled', label: 'Confirm on the desktop', hint: 'Errors are always shown.' },
  ],
};
