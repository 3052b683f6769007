// A tab is run by a visitor: `{ base, app, signature, environment, user }`.
export const USERS = ['ann', 'bob', 'guest'];
export const ENVIRONMENTS = ['live', 'staging'];
export const APPS = ['shop', 'admin'];
export const BASES = ['/', '/outlet/'];

/** A part of a query that changes from launch to launch, and leaves the source the same. */
export function drawSignature({ pick, below }) {
  const number = below(1e6);
  return pick([
    `&sig=${number.toString(36)}`,
    `&X-Amz-Expires=${number}&X-Amz-Signature=${number.toString(16)}`,
    `&v=${number}`,
    `&_=${1.9e12 + number}`,
  ]);
}

/** The source and the environment, as "outlet-shop/live". */
export const placeOf = ({ base, app, environment }) =>
  `${base.slice(1).replace('/', '-')}${app}/${environment}`;

/** Whose values a visitor is to see, as "shop/live/ann". */
export const ownerOf = (source, visitor) =>
  `${placeOf(visitor)}/${source === 'shared' ? 'all' : visitor.user}`;
