import { booleanKey, enumKey, numberKey } from 'ngx-liveconfig';
import { provideRemoteConfigTesting, RemoteConfigController } from 'ngx-liveconfig/testing';

declare const controller: RemoteConfigController;
const flag = booleanKey('flag', false);
const size = numberKey('size', 1);
const theme = enumKey('theme', ['light', 'dark'], 'light');

provideRemoteConfigTesting({
  values: [
    [flag, true],
    [size, 2],
    [theme, 'dark'],
    ['raw', {}],
  ],
});
void controller.publish([flag, undefined], [size, 2], ['size', 'abc']);

provideRemoteConfigTesting({
  values: [
    [size, 2],
    // @ts-expect-error -- A number is no flag, although another key of the list takes one.
    [flag, 2],
  ],
});
// @ts-expect-error -- It is not one of the choices.
void controller.publish([theme, 'blue']);
// @ts-expect-error -- A text is no number.
void controller.assign('test', 'b', [size, '2']);
