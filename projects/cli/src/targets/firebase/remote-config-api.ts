import { CommandError, FINDINGS, MISUSE } from '../../command';
import { valueAt } from '../../input/read-config';
import { send } from '../request';
import { SIGN_IN } from './find-credential';
import { Access, signIn } from './sign-in';
import { isWebUrl, jsonOf } from './wire';

const URL_BASE = 'https://firebaseremoteconfig.googleapis.com';

// The last is what the loser of two simultaneous writes can be told.
const RACE =
  /VERSION_MISMATCH|^ABORTED|^(FAILED_PRECONDITION|ALREADY_EXISTS)\b.*\b(etag|version)|\betag (mismatch|does not match)|Condition order size/i;

export interface Answer {
  readonly status: number;
  readonly etag?: string;
  readonly bytes: Buffer;
  /** Firebase's words for a failure, on one line. */
  readonly complaint: string;
}

/** A template to store, if the one with this ETag is still the latest. */
export interface Write {
  readonly etag: string;
  readonly body: string;
}

/** Whether a write was refused because another came first. 400 also stands for a bad template. */
export function isLostRace({ status, complaint }: Answer): boolean {
  return [400, 409, 412].includes(status) && RACE.test(complaint);
}

function complaintOf(bytes: Buffer, token: string): string {
  const error = valueAt(jsonOf({ bytes }), ['error']);
  return [valueAt(error, ['status']), valueAt(error, ['message'])]
    .filter((part) => typeof part === 'string')
    .join(': ')
    .replaceAll(token, '…')
    .replace(/\s+/g, ' ')
    .slice(0, 1000);
}

/** The requests of one project, and the meaning of their failures. */
export class RemoteConfigApi {
  private readonly url: string;
  private access?: Access;

  constructor(
    private readonly project: string,
    private readonly env: NodeJS.ProcessEnv,
  ) {
    const base = env['FIREBASE_REMOTE_CONFIG_URL_BASE'] || URL_BASE;
    this.url = `${base}/v1/projects/${project}/remoteConfig`;
    if (!isWebUrl(this.url)) {
      throw new CommandError(MISUSE, 'FIREBASE_REMOTE_CONFIG_URL_BASE is not a plain HTTP(S) URL.');
    }
  }

  /** Resolves to any answer. `suffix` follows `remoteConfig` in the URL. */
  async send(suffix: string, write?: Write): Promise<Answer> {
    if (this.access) {
      const answer = await this.sendAs(this.access, suffix, write);
      // A token lasts an hour, and a process may last longer.
      if (answer.status !== 401) return answer;
    }
    this.access = await signIn(this.env);
    return this.sendAs(this.access, suffix, write);
  }

  async get(suffix: string): Promise<Answer> {
    const answer = await this.send(suffix);
    if (answer.status !== 200) throw this.failure(answer, 'read');
    return answer;
  }

  failure({ status, complaint }: Answer, action: 'read' | 'change'): CommandError {
    const project = `the Firebase project "${this.project}"`;
    const said = `Firebase answered ${status}${complaint && ` (${complaint})`}.`;
    const fail = (cause: string): CommandError => new CommandError(MISUSE, `${cause}\n${said}`);
    if (status === 401) return fail(`Firebase did not accept the credential. ${SIGN_IN}`);
    if (status === 429 || complaint.startsWith('RESOURCE_EXHAUSTED')) {
      return fail(`A quota of ${project} is used up. Try again later.`);
    }
    if (status === 404 || /not found or deleted|has been deleted/.test(complaint)) {
      return fail(`There is no Firebase project "${this.project}". Give its id, not its name.`);
    }
    if (status === 403 && complaint.includes('quota project')) {
      return fail(
        `The credential needs a quota project. Run "gcloud auth application-default set-quota-project ${this.project}".`,
      );
    }
    if (status === 403) {
      // Google gives this answer for a project that one may not know of, too.
      return fail(
        `Permission to ${action} the config of ${project} was denied. Check the project's id, and that the account has the role "Firebase Remote Config Admin".`,
      );
    }
    if (status === 400 && action === 'change') {
      return new CommandError(
        FINDINGS,
        `Nothing was published: the template was refused.\n${said}`,
      );
    }
    return fail(`Could not ${action} the config of ${project}.`);
  }

  private async sendAs(
    { token, quotaProject }: Access,
    suffix: string,
    write?: Write,
  ): Promise<Answer> {
    const request = new Request(this.url + suffix, {
      method: write ? 'PUT' : 'GET',
      body: write?.body,
      headers: {
        authorization: `Bearer ${token}`,
        // Firebase sends the ETag only with a compressed answer.
        'accept-encoding': 'gzip',
        ...(quotaProject && { 'x-goog-user-project': quotaProject }),
        ...(write && { 'content-type': 'application/json; charset=utf-8', 'if-match': write.etag }),
      },
    });
    const { status, headers, bytes } = await send(request);
    const complaint = status === 200 ? '' : complaintOf(bytes, token);
    return { status, etag: headers.get('etag') ?? undefined, bytes, complaint };
  }
}
