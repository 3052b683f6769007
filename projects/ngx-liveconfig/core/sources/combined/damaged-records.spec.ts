import { combineSources, numberKey } from 'ngx-liveconfig/core';
import { templateSource } from 'ngx-liveconfig/targeting';
import { parameter, template } from '../../../test-support/templates';
import { current, World } from '../../../test-support/world';

describe('a combination with a template, on damaged records', () => {
  const size = numberKey('size', 0);
  const odd = '{"toString":1}';
  const cases: [string, string | RegExp, string][] = [
    ['config', '"names":["size"]', `"names":[${odd}]`],
    ['config', '"spare":{}', `"spare":{},"version":${odd}`],
    ['config', /\{\\"rules.*\}\]"/, 'null]"'],
    ['config', /\\"at\\":\d+/, '\\"at\\":1e999'],
    ['config', '"meta":{"experiments":{}}', '"meta":{"experiments":{"e":null}}'],
    ['config', '"meta":{"experiments":{}}', `"meta":{"experiments":{"e":{"names":[${odd}]}}}`],
    ['template', '"at":', `"version":${odd},"at":`],
  ];

  for (const [record, part, replacement] of cases) {
    it(`starts offline and then catches up, with ${replacement} in ${record}`, async () => {
      const world = new World();
      const sizeOf = (text: string) => template({}, { size: parameter(text) });
      const options = { source: combineSources({ rules: templateSource(world.backend) }) };
      await world.cache(sizeOf('1'), options);
      world.storage.damage(record === 'template' ? 'template:rules' : record, part, replacement);
      world.backend.failWith(500);
      const client = await world.launch(options);
      expect(current(client.status$).sources?.['rules'].lastSuccessAt).not.toBe(Infinity);
      await client.setContext({ id: 'ada' });
      world.backend.error = undefined;
      await world.publish(sizeOf('2'));
      expect(client.get(size)).toBe(2);
    });
  }
});
