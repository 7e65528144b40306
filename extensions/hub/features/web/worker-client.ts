import type { Clip } from '#core/clips/clip.ts';
import { runInProcess } from '../../base/process/job-process.ts';
import { pageLimits } from '../saving/pages/limits.ts';

export interface ArticleRequest {
  url: string;
  timeoutSeconds: number;
}

/** The article, picture or plain text at a web address. */
export function fetchArticle(input: ArticleRequest, signal: AbortSignal): Promise<Clip> {
  return runInProcess(
    'article-worker',
    { name: 'article', input },
    { signal, ...pageLimits(input.timeoutSeconds) },
  );
}
