import { booleanKey, createConfigClient, httpSource } from 'ngx-liveconfig/core';

export function watchFlag(show: (isOn: boolean) => void) {
  const client = createConfigClient({ source: httpSource('config.json'), storage: localStorage });
  client.select(booleanKey('new_checkout', false)).subscribe(show);
  return client.start();
}
