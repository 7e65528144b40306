import type { Clip } from '#core/clips/clip.ts';
import { runInProcess } from '../../base/process/job-process.ts';
import { pageLimits } from '../saving/pages/limits.ts';

export interface ArticleRequest {
  url: string;
  timeoutSeconds: number;
  wholePage: boolean;
}

/** `leftOut` is the share of the page's text that is not in the article, if that is much. */
export type FetchedClip = Clip & { leftOut?: number };

/** Downloads the article, picture or plain text at a web address. */
export function fetchArticle(
  url: string,
  signal: AbortSignal,
  timeoutSeconds: number,
  wholePage = false,
): Promise<FetchedClip> {
  const input: ArticleRequest = { url, timeoutSeconds, wholePage };
  return runInProcess(
    'article-worker',
    { name: 'article', input },
    { signal, ...pageLimits(timeoutSeconds) },
  );
}
