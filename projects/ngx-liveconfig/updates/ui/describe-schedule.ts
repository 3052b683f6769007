import { UpdateState } from '../gate/update-state';
import { UpdateLabels } from './update-labels';

function timeFormat(language: string, style: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  try {
    // Native shells report tags such as pt_BR.
    return new Intl.DateTimeFormat(language.replace(/_/g, '-'), style);
  } catch {
    return new Intl.DateTimeFormat(undefined, style);
  }
}

/** `Intl` refuses a zone's name beside `dateStyle`, so the name is added to what it gives. */
function formatTimes(language: string, start: number, end?: number): string {
  const format = timeFormat(language, { dateStyle: 'medium', timeStyle: 'short' });
  const zoneAt = (time: number): string | undefined =>
    timeFormat(language, { timeZoneName: 'short' })
      .formatToParts(time)
      .find(({ type }) => type === 'timeZoneName')?.value;
  const named = (time: number): string => `${format.format(time)} ${zoneAt(time)}`;
  if (!end) return named(start);
  // Summer time may begin or end inside a window.
  return zoneAt(start) === zoneAt(end)
    ? `${format.formatRange(start, end)} ${zoneAt(end)}`
    : `${named(start)} – ${named(end)}`;
}

/** The line about the time that matters for the surface, in the device's time zone. */
export function describeSchedule(state: UpdateState, labels: UpdateLabels): string | undefined {
  const fill = (label: string, start?: number, end?: number): string | undefined => {
    if (start === undefined) return undefined;
    return label.replaceAll('{time}', formatTimes(state.language, start, end));
  };
  const { surface, notice } = state;
  if (surface === 'maintenance') return fill(labels.expectedEnd, state.expectedEnd);
  if (surface === 'optionalUpdate') return fill(labels.deadline, state.deadline);
  if (surface !== 'maintenanceNotice' || !notice) return undefined;
  return notice.end && notice.end > notice.start
    ? fill(labels.noticeWindow, notice.start, notice.end)
    : fill(labels.noticeStart, notice.start);
}
