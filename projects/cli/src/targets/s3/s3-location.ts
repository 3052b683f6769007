import { CommandError, MISUSE } from '../../command';
import { AwsProfile } from './aws-profile';

/** What the user said. What is left out is looked for where the AWS CLI looks. */
export interface S3Settings {
  /** `s3://bucket/prefix`. */
  readonly to: string;
  readonly endpoint?: string;
  readonly region?: string;
  readonly profile?: string;
  readonly cacheControl?: string;
}

/** A place in a bucket. */
export interface S3Location {
  readonly bucket: string;
  /** Empty, or ending in a slash. */
  readonly prefix: string;
}

export function parseLocation(to: string): S3Location {
  const [bucket, ...path] = to.slice('s3://'.length).split('/');
  const parts = path.filter(Boolean);
  // The address is not quoted, since some tools take keys in it.
  if (!/^[a-z\d][\w.-]*$/i.test(bucket) || parts.some((part) => /^\.\.?$/.test(part))) {
    throw new CommandError(MISUSE, 'Give a bucket as s3://bucket or s3://bucket/prefix.');
  }
  const prefix = parts.map((part) => `${part}/`).join('');
  if (parts.at(-1) !== 'config.json') return { bucket, prefix };
  const folder = `s3://${[bucket, ...parts.slice(0, -1)].join('/')}`;
  throw new CommandError(MISUSE, `Name the place that holds config.json: ${folder}`);
}

export const isRegionName = (name: string): boolean => /^[a-z\d][\w-]{0,62}$/i.test(name);

export function findRegion(chosen: string | undefined, profile: AwsProfile): string | undefined {
  const { AWS_REGION, AWS_DEFAULT_REGION } = process.env;
  const region = chosen || AWS_REGION || AWS_DEFAULT_REGION || profile.settings.get('region');
  if (region === undefined || isRegionName(region)) return region;
  throw new CommandError(MISUSE, `"${region}" is no region. Give one such as eu-west-1.`);
}

/** The server's address, unless it is AWS itself. */
export function findEndpoint(chosen: string | undefined, profile: AwsProfile): URL | undefined {
  const { env } = process;
  const { settings, services } = profile;
  const ignore =
    env['AWS_IGNORE_CONFIGURED_ENDPOINT_URLS'] ?? settings.get('ignore_configured_endpoint_urls');
  const configured =
    env['AWS_ENDPOINT_URL_S3'] ||
    env['AWS_ENDPOINT_URL'] ||
    services?.get('s3.endpoint_url') ||
    settings.get('endpoint_url');
  const text = chosen || (ignore?.toLowerCase() === 'true' ? undefined : configured);
  if (!text) return undefined;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && url.href === url.origin + url.pathname) return url;
  throw new CommandError(
    MISUSE,
    'The S3 endpoint must be an address such as https://host:9000, with no password or query.',
  );
}

/** The bucket's address, with no closing slash. */
export function bucketUrl(bucket: string, region: string, endpoint: URL | undefined): string {
  if (endpoint) return `${endpoint.href.replace(/\/+$/, '')}/${bucket}`;
  const host = `s3.${region}.amazonaws.com${region.startsWith('cn-') ? '.cn' : ''}`;
  // AWS's certificate covers one label before the host, so a name with a dot goes in the path.
  return /^[a-z\d-]+$/.test(bucket) ? `https://${bucket}.${host}` : `https://${host}/${bucket}`;
}
