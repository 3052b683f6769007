import { expect, test } from '@playwright/test';
import { bucketUrl, parseLocation } from './s3-location';

test('a bucket is in the host at AWS, and in the path where a certificate or a server needs that', () => {
  expect([
    bucketUrl('site', 'eu-west-1', undefined),
    bucketUrl('site', 'cn-north-1', undefined),
    bucketUrl('my.site', 'eu-west-1', undefined),
    bucketUrl('site', 'auto', new URL('http://localhost:9000/s3/')),
  ]).toEqual([
    'https://site.s3.eu-west-1.amazonaws.com',
    'https://site.s3.cn-north-1.amazonaws.com.cn',
    'https://s3.eu-west-1.amazonaws.com/my.site',
    'http://localhost:9000/s3/site',
  ]);
});

test('an address names a bucket and a prefix, and nothing else', () => {
  expect(parseLocation('s3://site')).toEqual({ bucket: 'site', prefix: '' });
  expect(parseLocation('s3://site//a/b/')).toEqual({ bucket: 'site', prefix: 'a/b/' });
  expect(() => parseLocation('s3://site/a/config.json')).toThrow(/s3:\/\/site\/a$/);
  for (const to of ['s3://', 's3://key:secret@site', 's3://site/../other']) {
    expect(() => parseLocation(to)).toThrow(
      /^Give a bucket as s3:\/\/bucket or s3:\/\/bucket\/prefix.$/,
    );
  }
});
