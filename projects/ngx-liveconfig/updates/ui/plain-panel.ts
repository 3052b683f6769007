import { UpdateView } from './update-view';

/** What is shown below the title and the message while there is no full panel. */
export interface PlainPanel {
  /** How the user's last action ended. */
  readonly outcome?: string;
  readonly buttons: readonly { readonly label: string; readonly run: () => unknown }[];
}

export function plainPanelOf(view: UpdateView): PlainPanel {
  const { state, labels } = view;
  if (state.surface === 'maintenanceNotice')
    return { buttons: [{ label: labels.dismiss, run: view.later }] };
  if (state.surface === 'maintenance') {
    return {
      outcome: view.check === 'checked' ? labels.stillClosed : undefined,
      buttons: [{ label: labels.checkNow, run: view.checkNow }],
    };
  }
  const failure = state.isNotDeployed ? labels.notDeployed : labels.failed;
  const update = { label: labels.update, run: view.update };
  return {
    outcome: state.progress === 'failed' ? failure : undefined,
    buttons: state.isBlocking ? [update] : [update, { label: labels.later, run: view.later }],
  };
}
