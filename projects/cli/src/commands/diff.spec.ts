import { expect, TEMPLATE, test } from '../../test-support/cli-test';

test('lists changed conditions, priorities, values and variants', async ({ cli }) => {
  const { page_size: size, label } = JSON.parse(
    JSON.stringify(TEMPLATE.parameters).replace('Buy it now', 'Buy'),
  );
  const [alps, sale, all] = TEMPLATE.conditions;
  cli.save({
    a: TEMPLATE,
    b: {
      conditions: [
        sale,
        { ...alps, expression: 'false' },
        all,
        { name: 'new', expression: 'true' },
      ],
      parameters: {
        label,
        page_size: { ...size, valueType: 'STRING', conditionalValues: { alps: { value: '31' } } },
      },
    },
  });

  expect(await cli.run('diff', 'a', 'b')).toMatchObject({
    status: 1,
    stdout: `~ condition "alps": "device.country in ['at', 'ch']" -> "false"
+ condition "new": "true"
~ priority of conditions: ["alps","sale","all"] -> ["sale","alps","all"]
~ page_size under "alps": "30" -> "31"
- page_size under "sale": "99"
~ valueType of page_size: "NUMBER" -> "STRING"
~ label under "all", at experimentValue.variantValue.1.value: "Buy it now" -> "Buy"
- hint under "all": "Hi"
8 changes
`,
  });
});

test('compares meaning, across formats', async ({ cli }) => {
  cli.save({
    a: { size: 20, banner: { title: 'a', on: true } },
    b: { banner: '{ "on": true, "title": "a" }', size: '20' },
    c: {
      parameters: {
        size: { defaultValue: { value: '20' } },
        banner: { defaultValue: { value: '{"on":true}' } },
      },
    },
  });

  expect(await cli.run('diff', 'a', 'b')).toMatchObject({ status: 0, stdout: '0 changes\n' });
  expect((await cli.run('diff', 'a', 'c', '--json')).json.changes).toEqual([
    { subject: 'value', name: 'banner', path: ['title'], before: 'a' },
  ]);
});
