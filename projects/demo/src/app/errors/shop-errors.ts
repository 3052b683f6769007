import { inject } from '@angular/core';
import { ErrorMessagesOptions } from 'ngx-liveconfig/errors';
import { ReportLog } from './report-log';

/** One parameter per code, which wins over the catalogue in `error_messages`. */
export const ERROR_PREFIX = 'error_';

export const shopErrors: ErrorMessagesOptions = {
  prefix: ERROR_PREFIX,
  defaults: { BAG_FULL: 'Your bag holds {max} pieces at most.' },
  // Long enough to reword a message while it shows.
  duration: 20_000,
  reporter: (report) => inject(ReportLog).add(report),
};
