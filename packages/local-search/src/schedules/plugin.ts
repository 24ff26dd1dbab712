import { definePlugin, wait } from '@pincer/core';

export const scheduleSearch = definePlugin({
  name: 'schedule-search',
  yieldsName: true,
  contract: 'search',
  summary: 'Builds a schedule greedily, and improves the order of its tasks.',
  understands: ['linear', 'all-different', 'no-overlap', 'cumulative', 'circuit'],
  endless: true,
  declines: ({ structure }) =>
    structure?.globals.some((constraint) => 'tasks' in constraint)
      ? undefined
      : 'it needs a no-overlap or a cumulative constraint',
  create: () => ({
    *search(context, start) {
      const { searchSchedules } = yield* wait(import('./search.js'));
      return yield* searchSchedules(context, start);
    },
  }),
});
