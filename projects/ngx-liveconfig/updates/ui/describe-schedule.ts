import { UpdateState } from '../gate/update-state';
import { UpdateLabels } from './update-labels';

function timeFormat(language: string): Intl.DateTimeFormat {
  const style = { dateStyle: 'medium', timeStyle: 'short' } as const;
  try {
    // Native shells report tags such as pt_BR.
    return new Intl.DateTimeFormat(language.replace(/_/g, '-'), style);
  } catch {
    return new Intl.DateTimeFormat(undefined, style);
  }
}

/** The line about the time that matters for the surface, in the device's time zone. */
export function describeSchedule(state: UpdateState, labels: UpdateLabels): string | undefined {
  const fill = (label: string, start?: number, end?: number): string | undefined => {
    if (start === undefined) return undefined;
    const format = timeFormat(state.language);
    const time = end ? format.formatRange(start, end) : format.format(start);
    return label.replaceAll('{time}', time);
  };
  const { surface, notice } = state;
  if (surface === 'maintenance') return fill(labels.expectedEnd, state.expectedEnd);
  if (surface === 'optionalUpdate') return fill(labels.deadline, state.deadline);
  if (surface !== 'maintenanceNotice' || !notice) return undefined;
  return notice.end && notice.end > notice.start
    ? fill(labels.noticeWindow, notice.start, notice.end)
    : fill(labels.noticeStart, notice.start);
}
