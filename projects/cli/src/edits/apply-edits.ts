import { EDITED } from '../finding';
import { Config, ConfigKind, parseConfig } from '../input/read-config';
import { writeJson } from '../input/write-json';
import { App } from './app';
import { Content } from './content';
import { Edit } from './edit';
import { moveCondition, removeCondition, setCondition } from './set-condition';
import { setExperiment } from './set-experiment';
import { setMaintenance, setPolicyField, setVersion } from './set-policy';
import { setRollout } from './set-rollout';
import { setValue, unsetValue } from './set-value';

const EMPTY = { flat: '{}', template: '{"conditions":[],"parameters":{}}', 'flag-list': '[]' };

export function emptyConfig(kind: ConfigKind): Promise<Config> {
  return parseConfig(EDITED, Buffer.from(EMPTY[kind]), kind);
}

export function toContent({ kind, document: { body, written } }: Config): Content {
  return { kind, body, written };
}

/** Throws a `CommandError` if the edit makes no sense for this content. */
export function applyEdit(content: Content, edit: Edit, app: App): Content {
  switch (edit.op) {
    case 'set':
      return setValue(content, edit, app);
    case 'unset':
      return unsetValue(content, edit);
    case 'rollout':
      return setRollout(content, edit, app);
    case 'maintenance':
      return setMaintenance(content, edit, app);
    case 'require-version':
    case 'offer-version':
      return setVersion(content, edit, app);
    case 'policy':
      return setPolicyField(content, edit, app);
    case 'condition':
      return setCondition(content, edit);
    case 'remove-condition':
      return removeCondition(content, edit);
    case 'move-condition':
      return moveCondition(content, edit);
    case 'experiment':
      return setExperiment(content, edit);
  }
}

/** Edited content, read as an app would read it. If nothing has changed, it is the same config. */
export async function toConfig(content: Content, origin: Config): Promise<Config> {
  if (content.body === origin.document.body) return origin;
  const text = writeJson(content);
  const isSame = text === writeJson(origin.document);
  return isSame ? origin : parseConfig(EDITED, Buffer.from(text), content.kind);
}

export function applyEdits(config: Config, edits: readonly Edit[], app: App): Promise<Config> {
  const edited = edits.reduce((content, edit) => applyEdit(content, edit, app), toContent(config));
  return toConfig(edited, config);
}
