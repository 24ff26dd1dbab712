import { type Answer, atMost, exactly, implies, Model, not, or } from '@pincer/solver';

export type Duty = 'early' | 'late' | 'night' | 'off';

export interface Ward {
  staff: string[];
  days: string[];
  needed: { early: number; late: number; night: number };
  mostShiftsAWeek: number;
  leave: { person: number; day: number }[];
  wishes: { person: number; day: number; duty: Duty }[];
}

export function rota({ staff, days, needed, mostShiftsAWeek, leave, wishes }: Ward) {
  const model = new Model();
  const duties = staff.map((name) =>
    days.map((day) => model.choice<Duty>(`${name}, ${day}`, ['early', 'late', 'night', 'off'])),
  );

  // Labels name the rules in a conflict. Rules that share one count as one.
  for (const shift of ['early', 'late', 'night'] as const) {
    const label = `Each ${shift} shift has a staff of ${needed[shift]}`;
    for (const day of days.keys()) {
      const present = duties.map((row) => row[day].is(shift));
      model.require(exactly(needed[shift], present), { label });
    }
  }

  for (const row of duties) {
    for (let day = 1; day < days.length; day++) {
      const [before, today] = [row[day - 1], row[day]];
      model.require(implies(before.is('late'), not(today.is('early'))), {
        label: 'No early shift follows a late one',
      });
      model.require(implies(before.is('night'), or(today.is('night'), today.is('off'))), {
        label: 'A night is followed by a night or a day off',
      });
    }
    for (let monday = 0; monday < days.length; monday += 7) {
      const shifts = row.slice(monday, monday + 7).map((duty) => not(duty.is('off')));
      model.require(atMost(mostShiftsAWeek, shifts), {
        label: `Nobody works more than ${mostShiftsAWeek} of a week's days`,
      });
    }
  }

  for (const { person, day } of leave) {
    model.require(duties[person][day].is('off'), {
      label: `${staff[person]} is on leave on ${days[day]}`,
    });
  }

  // A wish may be refused, at a cost of 1.
  for (const { person, day, duty } of wishes) model.prefer(duties[person][day].is(duty));

  return { model, planOf: (answer: Answer) => answer.value(duties) };
}
