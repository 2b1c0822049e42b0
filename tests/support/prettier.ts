import { format } from "prettier";

/** Formats as Prettier does with no config file. Some code needs a second pass to settle. */
export async function formatted(filepath, code, options) {
  return format(await format(code, { filepath, ...options }), { filepath, ...options });
}
