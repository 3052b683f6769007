import { CommandError, MISUSE } from '../../command';
import { Answer } from '../request';
import { isRegionName } from './s3-location';

/** What was asked, of whom and by whom. */
export interface Attempt {
  readonly action: 'read' | 'list' | 'write';
  readonly address: string;
  readonly bucket: string;
  readonly host: string;
  readonly region: string;
  /** Where the credentials came from. */
  readonly source: string;
}

const PERMISSIONS = {
  read: 's3:GetObject and s3:ListBucket',
  list: 's3:ListBucket',
  write: 's3:PutObject',
};

/** The text of each element of that name, with its entities as they are. */
export function elementsOf({ bytes }: Answer, name: string): string[] {
  const found = bytes.toString().matchAll(new RegExp(`<${name}>([^<]*)</${name}>`, 'g'));
  return [...found].map(([, text]) => text);
}

/** All that is ever shown of an error's body. The rest may quote the key and the session token. */
export function codeOf(answer: Answer): string | undefined {
  return /^[A-Za-z]{1,60}$/.exec(elementsOf(answer, 'Code')[0] ?? '')?.[0];
}

/** The bucket's region, if the answer refuses a request for having named another. */
export function otherRegion(answer: Answer, region: string): string | undefined {
  if (![301, 307, 400].includes(answer.status)) return undefined;
  const named = answer.headers.get('x-amz-bucket-region') ?? elementsOf(answer, 'Region')[0];
  return named && named !== region && isRegionName(named) ? named : undefined;
}

function describe(answer: Answer, attempt: Attempt): string {
  const { action, address, bucket, host, region, source } = attempt;
  const right = otherRegion(answer, region);
  if (right)
    return `The bucket "${bucket}" is in the region ${right}, not ${region}. Give --region ${right}.`;
  const code = codeOf(answer);
  switch (code) {
    case 'NoSuchBucket':
    case 'InvalidBucketName':
      return `There is no bucket "${bucket}" at ${host}. Check its name, or create it.`;
    case 'PermanentRedirect':
    case 'IllegalLocationConstraintException':
    case 'InvalidRegionName':
      return `The bucket "${bucket}" is not in the region ${region}. Give its region with --region.`;
    case 'InvalidAccessKeyId':
    case 'SignatureDoesNotMatch':
    case 'InvalidToken':
      return `${host} does not accept the credentials from ${source} (${code}). Check the keys.`;
    case 'ExpiredToken':
    case 'TokenRefreshRequired':
      return `The credentials from ${source} have expired. Sign in again.`;
    case 'RequestTimeTooSkewed':
      return `${host} refuses the request because this machine's clock is wrong. Set the clock.`;
  }
  if (answer.status === 401 || answer.status === 403) {
    return `Permission to ${action} ${address} was denied. The credentials from ${source} need ${PERMISSIONS[action]}.`;
  }
  if (answer.status === 501 && action === 'write') {
    return `${host} has no conditional writes, without which a publish is not safe. Update the server.`;
  }
  const hint = code || answer.status >= 500 ? '' : ' Check that the endpoint is an S3 server.';
  return `${host} answered ${answer.status}${code ? ` (${code})` : ''} when asked to ${action} ${address}.${hint}`;
}

/** Says what an answer that is no success means, and what to do about it. */
export function toFailure(answer: Answer, attempt: Attempt): CommandError {
  return new CommandError(MISUSE, describe(answer, attempt));
}
