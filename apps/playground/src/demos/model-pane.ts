import { createRandom } from '@pincer/core';
import { byId, html } from '../dom.js';
import type { Pane, Subject } from '../pane.js';
import type { Demo, Slider } from './demo.js';

const FIRST_SEED = 1;

function button(label: string, onClick: () => void): HTMLElement {
  const element = html('button', { type: 'button' }, label);
  element.addEventListener('click', onClick);
  return element;
}

/** A slider beside its value. `set` moves it, by default to where it began. */
function sliderOf(name: string, { label, min, max, value }: Slider) {
  const input = html('input', { type: 'range', name, min, max, value, autocomplete: 'off' });
  const output = html('span', { class: 'value' }, input.value);
  input.addEventListener('input', () => output.replaceChildren(input.value));
  const set = (position = value): void => {
    input.valueAsNumber = position;
    output.replaceChildren(input.value);
  };
  return { input, set, element: html('label', { class: 'slider' }, label, output, input) };
}

/** The tab of one model. */
export function modelPane<Key extends string, Mark, Inputs, Plan>(
  demo: Demo<Key, Mark, Inputs, Plan>,
  onChange: () => void,
): Pane {
  const { id, title, story, code, terms } = demo;
  const keys = Object.keys(demo.sliders) as Key[];
  const sliders = keys.map((key) => sliderOf(key, demo.sliders[key]));
  const marks = new Map<string, Mark>();
  let seed = FIRST_SEED;

  function toggle(mark: Mark): void {
    const key = JSON.stringify(mark);
    if (!marks.delete(key)) marks.set(key, mark);
    onChange();
  }

  function reset(values: Partial<Record<Key, number>>): void {
    for (const [i, key] of keys.entries()) sliders[i].set(values[key]);
    marks.clear();
    seed = FIRST_SEED;
    onChange();
  }

  function shuffle(): void {
    seed++;
    onChange();
  }

  function subject(): Subject {
    const entries = keys.map((key, i) => [key, sliders[i].input.valueAsNumber]);
    const inputs = demo.inputsOf(Object.fromEntries(entries), createRandom(seed), [
      ...marks.values(),
    ]);
    const source = { model: id, inputs, size: demo.sizeOf(inputs) };
    return {
      name: id,
      source,
      terms,
      scene: demo.draw(inputs, toggle, byId('result').clientWidth),
    };
  }

  const presets = html(
    'div',
    { class: 'presets' },
    button('New data', shuffle),
    button('Reset', () => reset({})),
    button('Make it impossible', () => reset(demo.impossible)),
  );
  const controls = html('div', { class: 'fields' }, ...sliders.map((s) => s.element), presets);
  controls.addEventListener('change', onChange);
  return { id, title, story, code, controls, subject };
}
