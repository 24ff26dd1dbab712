import { caption, html } from '../dom.js';
import type { Duty, Ward } from '../models/rota.js';
import code from '../models/rota.ts?raw';
import type { Scene } from '../pane.js';
import type { Demo } from './demo.js';

const NAMES = 'Ada Ben Cleo Dev Eli Fay Gus Hana Ivo Jo Kai Lena Mo Nia Otto Pia'.split(' ');
const WEEKDAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];
const WISHED: readonly Duty[] = ['off', 'off', 'early', 'early', 'late', 'night'];
const LETTERS = { early: 'E', late: 'L', night: 'N', off: '', leave: '✕' };

type Key = 'staff' | 'weeks' | 'early' | 'late' | 'night' | 'mostShiftsAWeek';
type Leave = Ward['leave'][number];

function legend(): HTMLElement {
  const item = (kind: string, text: string): HTMLElement =>
    html('span', {}, html('i', { class: `duty ${kind}` }), text);
  const duties = ['early', 'late', 'night', 'leave'].map((duty) => item(duty, duty));
  const wishes = [item('granted', 'wish granted'), item('refused', 'wish refused')];
  return html('p', { class: 'legend' }, ...duties, ...wishes);
}

function draw(
  { staff, days, leave, wishes }: Ward,
  toggle: (mark: Leave) => void,
): Scene<Duty[][]> {
  const cells = staff.map((_, person) =>
    days.map((_, day) => {
      const cell = html('button', { type: 'button', id: `duty-${person}-${day}` });
      cell.addEventListener('click', () => toggle({ person, day }));
      return cell;
    }),
  );
  const heads = days.map((day, i) => html('span', { class: i % 7 < 5 ? '' : 'weekend' }, day[0]));
  const rows = staff.flatMap((name, person) => [html('b', {}, name), ...cells[person]]);
  const style = `--days: ${days.length}`;
  const grid = html('div', { class: 'rota', style }, html('span'), ...heads, ...rows);

  function show(plan: Duty[][] | undefined): void {
    for (const [person, row] of cells.entries()) {
      for (const [day, cell] of row.entries()) {
        const isHere = (item: Leave): boolean => item.person === person && item.day === day;
        const duty = leave.some(isHere) ? 'leave' : (plan?.[person][day] ?? 'off');
        const wish = wishes.find(isHere)?.duty;
        const fate = plan && wish ? (plan[person][day] === wish ? 'granted' : 'refused') : '';
        cell.className = `duty ${duty} ${fate}`;
        cell.textContent = LETTERS[duty];
        cell.title = `${staff[person]}, ${days[day]}: ${duty}${wish ? `, wished ${wish}` : ''}`;
        cell.ariaLabel = cell.title;
      }
    }
  }
  const hint = caption('Click a day to book leave, or to cancel it.');
  return { elements: [html('div', { class: 'scroll' }, grid), legend(), hint], show };
}

export const rota: Demo<Key, Leave, Ward, Duty[][]> = {
  id: 'rota',
  title: 'Staff rota',
  story: 'Cover every shift of a ward, let people rest, and refuse as few wishes as possible.',
  terms: { subject: 'A rota', name: 'cost', meaning: 'the number of wishes that are refused' },
  code,
  sliders: {
    staff: { label: 'People', min: 4, max: NAMES.length, value: 10 },
    weeks: { label: 'Weeks', min: 1, max: 4, value: 2 },
    early: { label: 'Needed on early shifts', min: 0, max: 5, value: 3 },
    late: { label: 'Needed on late shifts', min: 0, max: 5, value: 2 },
    night: { label: 'Needed at night', min: 0, max: 5, value: 1 },
    mostShiftsAWeek: { label: 'Most shifts a week', min: 2, max: 7, value: 5 },
  },
  impossible: { staff: 8 },
  inputsOf({ staff: people, weeks, mostShiftsAWeek, ...needed }, random, marks) {
    const staff = NAMES.slice(0, people);
    const days = Array.from({ length: 7 * weeks }, (_, day) => `${WEEKDAYS[day % 7]} ${day + 1}`);
    const wishes = staff.flatMap((_, person) =>
      days.flatMap((_, day) => {
        // Most people would like the weekend off.
        const duty = day % 7 >= 5 ? 'off' : WISHED[random.below(WISHED.length)];
        return random.below(2) ? [] : { person, day, duty };
      }),
    );
    const leave = marks.filter(({ person, day }) => person < people && day < days.length);
    return { staff, days, needed, mostShiftsAWeek, leave, wishes };
  },
  sizeOf: ({ staff, days, wishes }) => ({
    people: staff.length,
    days: days.length,
    wishes: wishes.length,
  }),
  draw,
};
