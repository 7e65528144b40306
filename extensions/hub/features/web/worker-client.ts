import type { Clip } from '#core/clips/clip.ts';
import { runInProcess } from '../../base/process/job-process.ts';
import { pageLimits } from '../saving/pages/limits.ts';

export interface ArticleRequest {
  url: string;
  timeoutSeconds: number;
}

/** Downloads the article, picture or plain text at a web address. */
export function fetchArticle(url: string, signal: AbortSignal, timeoutSeconds: number): Promise<Clip> {
  const input: ArticleRequest = { url, timeoutSeconds };
  return runInProcess(
    'article-worker',
    { name: 'article', input },
    { signal, ...pageLimits(timeoutSeconds) },
  );
}
