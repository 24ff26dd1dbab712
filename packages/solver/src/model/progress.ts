import type { Observable } from 'rxjs';

/** A stream for `for await`. A loop that falls behind skips to the latest item. */
export async function* latestOf<Item extends object>(
  stream: Observable<Item>,
): AsyncGenerator<Item, void> {
  let latest: Item | undefined;
  let ending: { readonly error?: unknown } | undefined;
  let wake = (): void => {};
  const end = (how: { readonly error?: unknown }): void => {
    ending = how;
    wake();
  };
  const subscription = stream.subscribe({
    next(item) {
      latest = item;
      wake();
    },
    error: (error: unknown) => end({ error }),
    complete: () => end({}),
  });
  try {
    while (latest || !ending) {
      const item = latest;
      latest = undefined;
      if (item) yield item;
      else
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
    }
    if ('error' in ending) throw ending.error;
  } finally {
    subscription.unsubscribe();
  }
}
