import { ConfigError } from 'ngx-liveconfig/core';

// Frames hold no values, and are a few dozen characters long.
const MAX_FRAME_LENGTH = 65_536;

/** What one element of the stream says. A number that it lacks is 0. */
export interface Frame {
  readonly version: number;
  readonly isDisabled: boolean;
  /** Milliseconds before which no other stream may be opened. */
  readonly pause: number;
  /** It could not be read, so it may have announced anything. */
  readonly isBroken?: boolean;
}

function toFrame(text: string): Frame {
  try {
    const { latestTemplateVersionNumber, featureDisabled, retryIntervalSeconds } = JSON.parse(text);
    return {
      version: Number(latestTemplateVersionNumber) || 0,
      isDisabled: featureDisabled === true,
      pause: Number(retryIntervalSeconds) * 1000 || 0,
    };
  } catch {
    return { version: 0, isDisabled: false, pause: 0, isBroken: true };
  }
}

/** The stream is one JSON array that stays open. The result takes its chunks, cut anywhere. */
export function createFrameReader(): (chunk: Uint8Array) => Frame[] {
  const decoder = new TextDecoder();
  let text = '';
  let depth = 0;
  let isInString = false;
  let isEscaped = false;
  return (chunk) => {
    const frames: Frame[] = [];
    for (const character of decoder.decode(chunk, { stream: true })) {
      if (depth === 0 && character !== '{') continue;
      text += character;
      if (text.length > MAX_FRAME_LENGTH) {
        throw new ConfigError('limit-exceeded', 'A message from Firebase does not end.');
      }
      if (isEscaped) isEscaped = false;
      else if (character === '"') isInString = !isInString;
      else if (isInString) isEscaped = character === '\\';
      else if (character === '{') depth++;
      else if (character === '}' && --depth === 0) {
        frames.push(toFrame(text));
        text = '';
      }
    }
    return frames;
  };
}
