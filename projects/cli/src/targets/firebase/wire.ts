/** Whether a request can go there. One that cannot would fail with an error that quotes the URL. */
export function isWebUrl(text: string): boolean {
  if (!URL.canParse(text)) return false;
  const { protocol, username, password } = new URL(text);
  return /^https?:$/.test(protocol) && !username && !password;
}

/** The content of a JSON answer, or nothing if it is something else, such as a proxy's page. */
export function jsonOf({ bytes }: { readonly bytes: Buffer }): unknown {
  try {
    return JSON.parse(bytes.toString());
  } catch {
    return undefined;
  }
}
