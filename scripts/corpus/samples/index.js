import * as alfaCss from "./alfa-css.js";
import * as antlr4ng from "./antlr4ng.js";
import * as antlr4ts from "./antlr4ts.js";
import * as ecsMath from "./ecs-math.js";
import * as effectCluster from "./effect-cluster.js";
import * as effectPrinter from "./effect-printer.js";
import * as effect from "./effect.js";
import * as hazelcast from "./hazelcast.js";
import * as immutable from "./immutable.js";
import * as joda from "./joda.js";
import * as jree from "./jree.js";
import * as jsts from "./jsts.js";
import * as oldImmutable from "./old-immutable.js";
import * as oldJoda from "./old-joda.js";
import * as prelude from "./prelude.js";
import * as sass from "./sass.js";
import * as three from "./three.js";
import * as threeify from "./threeify.js";
import * as tstl from "./tstl.js";
import * as zxing from "./zxing.js";

/**
 * For each package, the `modules` to load, and `samples`, which takes their exports and gives makers by name.
 * A maker builds a value from whole numbers below 3,000. It is a function, or `{ make, equals, hash }` for a value
 * that has no `equals` and `hashCode` of its own.
 */
export const SAMPLES = {
  "@dcl/ecs-math@2.1.0": ecsMath,
  "@effect/cluster@0.60.2": effectCluster,
  "@effect/printer@0.51.0": effectPrinter,
  "@js-joda/core@6.3.2": joda,
  "@siteimprove/alfa-css@0.119.0": alfaCss,
  "@zxing/library@0.23.0": zxing,
  "antlr4ng@3.0.16": antlr4ng,
  "antlr4ts@0.5.0-alpha.4": antlr4ts,
  "effect@3.19.0": effect,
  "hazelcast-client@5.7.0": hazelcast,
  "immutable@4.0.0-rc.12": oldImmutable,
  "immutable@5.2.1": immutable,
  "jree@1.3.0": jree,
  "js-joda@1.6.2": oldJoda,
  "jsts@2.12.1": jsts,
  "prelude-ts@1.0.6": prelude,
  "sass-embedded@1.108.2": sass,
  "three@0.187.0": three,
  "threeify@2.1.0": threeify,
  "tstl@3.0.0": tstl,
};
