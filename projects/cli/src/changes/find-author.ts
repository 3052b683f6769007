import { spawnSync } from 'node:child_process';
import { userInfo } from 'node:os';

function gitName(): string | undefined {
  const { stdout } = spawnSync('git', ['config', 'user.name'], { encoding: 'utf8', timeout: 2000 });
  return stdout?.trim();
}

function loginName(): string {
  try {
    return userInfo().username;
  } catch {
    // A container's user may have no name.
    return 'unknown';
  }
}

/** Who is at work. It is a name and no mail address, since the history may be public. */
export function findAuthor(): string {
  const { LIVECONFIG_AUTHOR, GITHUB_ACTOR, GITLAB_USER_LOGIN } = process.env;
  return LIVECONFIG_AUTHOR || GITHUB_ACTOR || GITLAB_USER_LOGIN || gitName() || loginName();
}
