export const JS_CONFIG = `import hashcode from "eslint-plugin-hashcode";

export default [hashcode.configs.recommended];
`;

export const TS_CONFIG = `import hashcode from "eslint-plugin-hashcode";
import tseslint from "typescript-eslint";

export default [{ files: ["**/*.{ts,tsx}"], languageOptions: { parser: tseslint.parser } }, hashcode.configs.recommended];
`;

/** One fault, which `--fix` mends. */
export const FIXABLE = `export class Point {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}

  equals(other: Point): boolean {
    return this.x === other.x && this.y === other.y;
  }

  hashCode(): number {
    return this.x ^ this.y;
  }
}
`;

export const FIXABLE_JS = `export class Point {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }

  equals(other) {
    return this.x === other.x && this.y === other.y;
  }

  hashCode() {
    return this.x ^ this.y;
  }
}
`;

/** One fault, which has only a suggestion. It is both TypeScript and JavaScript. */
export const UNFIXABLE = `export function bucketOf(key, buckets) {
  return buckets[key.hashCode() % buckets.length];
}
`;

export const CLEAN = `export const origin = [0, 0];\n`;
