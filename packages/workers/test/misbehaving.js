import { threadId } from 'node:worker_threads';

const searchOf = (name, search) => ({
  name,
  contract: 'search',
  summary: name,
  create: () => ({ search }),
});

export const plugins = [
  searchOf('spin', function* (context) {
    context.offer(Uint8Array.of(0));
    for (;;);
  }),
  searchOf('die', function* (context) {
    context.offer(Uint8Array.of(0));
    process.exit(3);
  }),
  searchOf('lie', function* (context) {
    context.offer(Uint8Array.of(1));
    context.prove(4n);
  }),
  searchOf('where', function* (context) {
    context.note({ threadId });
  }),
];
