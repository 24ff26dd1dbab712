import { byId, definitions, html } from './dom.js';

const STAGES = {
  search: 'Searches',
  relaxation: 'Relaxations',
  rounder: 'Rounders',
  bounder: 'Bounders',
  simplifier: 'Simplifiers',
};

/** Lists the stages from the plugins themselves. They load only when the help is opened. */
export async function listStages(): Promise<void> {
  const { plugins } = await import('@pincer/solver');
  const sections = Object.entries(STAGES).flatMap(([contract, title]) => {
    const rows = plugins
      .filter((plugin) => plugin.contract === contract)
      .map(({ name, summary }) => [html('code', {}, name), summary] as const);
    return [html('h3', {}, title), html('dl', { class: 'terms' }, ...definitions(rows))];
  });
  byId('stages').replaceChildren(...sections);
}
