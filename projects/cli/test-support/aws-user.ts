import { delimiter, dirname, join } from 'node:path';

/** An environment with none of the developer's AWS settings, whose every service is `endpoint`. */
export function awsEnvironment(home: string, endpoint: string, bin?: string): NodeJS.ProcessEnv {
  return {
    HOME: home,
    USERPROFILE: home,
    PATH: bin
      ? [bin, dirname(process.execPath), '/usr/bin', '/bin'].join(delimiter)
      : join(home, 'bin'),
    AWS_ENDPOINT_URL: endpoint,
    AWS_EC2_METADATA_SERVICE_ENDPOINT: endpoint,
  };
}
