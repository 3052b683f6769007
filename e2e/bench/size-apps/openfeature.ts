import { OFREPWebProvider } from '@openfeature/ofrep-web-provider';
import { OpenFeature } from '@openfeature/web-sdk';

export async function watchFlag(show: (isOn: boolean) => void) {
  await OpenFeature.setProviderAndWait(new OFREPWebProvider({ baseUrl: location.origin }));
  show(OpenFeature.getClient().getBooleanValue('new_checkout', false));
}
