/** Every text of the update UI. A title or message in the policy wins over the one here. */
export interface UpdateLabels {
  readonly maintenanceTitle: string;
  readonly maintenanceMessage: string;
  readonly maintenanceNoticeTitle: string;
  readonly maintenanceNoticeMessage: string;
  readonly forceUpdateTitle: string;
  readonly forceUpdateMessage: string;
  readonly optionalUpdateTitle: string;
  readonly optionalUpdateMessage: string;
  readonly patchReadyTitle: string;
  readonly patchReadyMessage: string;
  readonly update: string;
  readonly updating: string;
  readonly failed: string;
  /** For a reload that brought the old version back. Default: the app's own `failed`, if any. */
  readonly notDeployed?: string;
  readonly retry: string;
  readonly later: string;
  /** Empty text removes the button. */
  readonly skipVersion: string;
  readonly dismiss: string;
  readonly checkNow: string;
  readonly checking: string;
  readonly stillClosed: string;
  readonly currentVersion: string;
  readonly newVersion: string;
  readonly notes: string;
  readonly readMore: string;
  readonly readLess: string;
  /** In this and the next three, `{time}` stands for the formatted time. */
  readonly deadline: string;
  readonly expectedEnd: string;
  readonly noticeStart: string;
  readonly noticeWindow: string;
}

const DEFAULT_LABELS: UpdateLabels = {
  maintenanceTitle: 'Down for maintenance',
  maintenanceMessage: 'We are working on the app, and will be back as soon as we can.',
  maintenanceNoticeTitle: 'Planned maintenance',
  maintenanceNoticeMessage: 'The app will be unavailable for a while.',
  forceUpdateTitle: 'Update required',
  forceUpdateMessage: 'This version is no longer supported. Update to continue.',
  optionalUpdateTitle: 'Update available',
  optionalUpdateMessage: 'A new version is ready when you are.',
  patchReadyTitle: 'Update ready',
  patchReadyMessage: 'A new version has been downloaded. Update to start using it.',
  update: 'Update now',
  updating: 'Updating…',
  failed: 'The update did not go through. Check your connection, or try again in a few minutes.',
  notDeployed: 'The new version is not available yet. Try again in a few minutes.',
  retry: 'Try again',
  later: 'Later',
  skipVersion: 'Skip this version',
  dismiss: 'Got it',
  checkNow: 'Check again',
  checking: 'Checking…',
  stillClosed: 'Not back yet. The app will reopen by itself.',
  currentVersion: 'Your version',
  newVersion: 'New version',
  notes: 'What’s new',
  readMore: 'Read more',
  readLess: 'Show less',
  deadline: 'Required from {time}',
  expectedEnd: 'Expected back {time}',
  noticeStart: 'Starts {time}',
  noticeWindow: '{time}',
};

/** Fills in the defaults, also for a translation that is missing or has not loaded yet. */
export function completeLabels(labels: Partial<UpdateLabels> | null | undefined): UpdateLabels {
  const given = Object.entries(labels ?? {}).filter(([, text]) => typeof text === 'string');
  // An app that has translated `failed` alone must not get an English sentence in its place.
  const notDeployed = labels?.failed ?? DEFAULT_LABELS.notDeployed;
  return { ...DEFAULT_LABELS, notDeployed, ...Object.fromEntries(given) };
}
