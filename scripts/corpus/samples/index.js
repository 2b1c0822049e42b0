import alfaCss from "./alfa-css.js";
import antlr4ng from "./antlr4ng.js";
import antlr4ts from "./antlr4ts.js";
import ecsMath from "./ecs-math.js";
import effectCluster from "./effect-cluster.js";
import effectPrinter from "./effect-printer.js";
import effect from "./effect.js";
import hazelcast from "./hazelcast.js";
import immutable from "./immutable.js";
import joda from "./joda.js";
import jree from "./jree.js";
import jsts from "./jsts.js";
import oldImmutable from "./old-immutable.js";
import oldJoda from "./old-joda.js";
import prelude from "./prelude.js";
import sass from "./sass.js";
import three from "./three.js";
import threeify from "./threeify.js";
import tstl from "./tstl.js";
import zxing from "./zxing.js";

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
