const [EQUAL, HASH] = [Symbol.for("effect/Equal"), Symbol.for("effect/Hash")];

/** Makes samples of values that compare and hash through Effect's symbols. */
export function withEffectSymbols(makers) {
  const members = { equals: (a, b) => a[EQUAL](b), hash: (value) => value[HASH]?.() };
  return Object.fromEntries(Object.entries(makers).map(([name, make]) => [name, { make, ...members }]));
}
