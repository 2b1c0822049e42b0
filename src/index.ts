import type { ESLint, Linter, Rule } from "eslint";
import manifest from "../package.json" with { type: "json" };
import consistentCompareEquals from "./rules/consistent-compare-equals.js";
import consistentHashEquals from "./rules/consistent-hash-equals.js";
import noAbsHash from "./rules/no-abs-hash.js";
import noAmbiguousStringKey from "./rules/no-ambiguous-string-key.js";
import noAsymmetricEquals from "./rules/no-asymmetric-equals.js";
import noBrokenEquals from "./rules/no-broken-equals.js";
import noCommutativeHash from "./rules/no-commutative-hash.js";
import noDegenerateHash from "./rules/no-degenerate-hash.js";
import noHashAsIdentity from "./rules/no-hash-as-identity.js";
import noHashOverflow from "./rules/no-hash-overflow.js";
import noHashPrecedence from "./rules/no-hash-precedence.js";
import noIdentityKey from "./rules/no-identity-key.js";
import noKeyMutation from "./rules/no-key-mutation.js";
import noMutableHashField from "./rules/no-mutable-hash-field.js";
import noNegativeHashIndex from "./rules/no-negative-hash-index.js";
import noUnstableHash from "./rules/no-unstable-hash.js";
import noUnstableStringKey from "./rules/no-unstable-string-key.js";
import noValueKeyInNativeCollection from "./rules/no-value-key-in-native-collection.js";
import requireEqualsWithHash from "./rules/require-equals-with-hash.js";
import requireHashWithEquals from "./rules/require-hash-with-equals.js";

const RULES = [
  consistentCompareEquals,
  consistentHashEquals,
  noAbsHash,
  noAmbiguousStringKey,
  noAsymmetricEquals,
  noBrokenEquals,
  noCommutativeHash,
  noDegenerateHash,
  noHashAsIdentity,
  noHashOverflow,
  noHashPrecedence,
  noIdentityKey,
  noKeyMutation,
  noMutableHashField,
  noNegativeHashIndex,
  noUnstableHash,
  noUnstableStringKey,
  noValueKeyInNativeCollection,
  requireEqualsWithHash,
  requireHashWithEquals,
];

interface Plugin extends ESLint.Plugin {
  meta: { name: string; version: string; namespace: string };
  rules: Record<string, Rule.RuleModule>;
  configs: {
    essential: Linter.Config;
    recommended: Linter.Config;
    strict: Linter.Config;
    "essential-legacy": LegacyConfig;
    "recommended-legacy": LegacyConfig;
    "strict-legacy": LegacyConfig;
  };
}

interface LegacyConfig {
  plugins: string[];
  rules: Linter.RulesRecord;
}

const NAMESPACE = "hashcode";

const essential: Linter.RulesRecord = Object.fromEntries(
  RULES.flatMap(({ name, meta: { docs } }) =>
    docs.essential ? [[`${NAMESPACE}/${name}`, docs.essential === true ? "error" : ["error", docs.essential]]] : [],
  ),
);

const recommended: Linter.RulesRecord = Object.fromEntries(
  RULES.filter(({ meta }) => meta.docs.recommended).map(({ name }) => [`${NAMESPACE}/${name}`, "error"]),
);

const strict: Linter.RulesRecord = Object.fromEntries(
  RULES.map(({ name, meta: { docs } }) => [
    `${NAMESPACE}/${name}`,
    docs.strictOptions ? ["error", docs.strictOptions] : "error",
  ]),
);

// ESLint requires a preset to hold the very object that is exported, so this is filled in once that exists.
const plugins: Record<string, ESLint.Plugin> = {};

const plugin: Plugin = {
  meta: { name: manifest.name, version: manifest.version, namespace: NAMESPACE },
  // typescript-eslint and ESLint describe the same rule objects with types that do not fit each other.
  rules: Object.fromEntries(
    RULES.map(({ name, meta, create }) => [name, { meta, create } as unknown as Rule.RuleModule]),
  ),
  configs: {
    essential: { name: `${NAMESPACE}/essential`, plugins, rules: essential },
    recommended: { name: `${NAMESPACE}/recommended`, plugins, rules: recommended },
    strict: { name: `${NAMESPACE}/strict`, plugins, rules: strict },
    "essential-legacy": { plugins: [NAMESPACE], rules: essential },
    "recommended-legacy": { plugins: [NAMESPACE], rules: recommended },
    "strict-legacy": { plugins: [NAMESPACE], rules: strict },
  },
};

plugins[NAMESPACE] = plugin;

export default plugin;
// What `require()` returns, for CommonJS configs and eslintrc.
export { plugin as "module.exports" };
