import { ACTIVITY_SHIFT, GLUE_SHIFT, MAX_GLUE } from '../kernel/layout.js';

export function glueOf(info: number): number {
  return (info >> GLUE_SHIFT) & MAX_GLUE;
}

export function activityOf(info: number): number {
  return info >> ACTIVITY_SHIFT;
}

/** The glue must not be higher than the old one, and likewise the activity below. */
export function withGlue(info: number, glue: number): number {
  return info - ((glueOf(info) - glue) << GLUE_SHIFT);
}

export function withActivity(info: number, activity: number): number {
  return info - ((activityOf(info) - activity) << ACTIVITY_SHIFT);
}
