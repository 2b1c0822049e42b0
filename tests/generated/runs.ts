// `npm run test:generated` is the long mode. GENERATED_SEED picks other programs.

export function integerFrom(name, fallback) {
  const value = Number(process.env[name] ?? fallback);
  if (!Number.isInteger(value)) throw new Error(`${name} must be an integer.`);
  return value;
}

export const RUNS = integerFrom("GENERATED_RUNS", 150);

export const SEED = integerFrom("GENERATED_SEED", 1);
