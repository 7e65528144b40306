import { flag, mebibyte, setting, wholeNumber } from './setting.ts';

export const historySettings = {
  'history.enabled': setting(flag, true),
  'history.days': setting(wholeNumber(1, 36_500), 30),
  'history.maxBytes': setting(wholeNumber(1024, 1024 * 1024 * mebibyte), 2048 * mebibyte),
};

/** The settings that erase history when they are lowered. */
export const historyLimitKeys = ['history.days', 'history.maxBytes'] as const;

export type HistoryLimit = (typeof historyLimitKeys)[number];

export function isHistoryLimit(key: string): key is HistoryLimit {
  return historyLimitKeys.some((limit) => limit === key);
}
