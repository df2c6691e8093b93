import type { Dispatch } from './behaviour';

/** Reports how each dispatch ended (`ok`, a failure's code or `exception`) and how long it took. */
export function timed(next: Dispatch, report: (outcome: string, ms: number) => void): Dispatch {
  return (request) => {
    const started = performance.now();
    return next(request).then(
      (result) => {
        report(result.ok ? 'ok' : result.failure.code, performance.now() - started);
        return result;
      },
      (error: unknown) => {
        report('exception', performance.now() - started);
        throw error;
      },
    );
  };
}
