import type { EqualityHelper, Library } from "./library.js";

const DEEP: EqualityHelper = { byContents: "all" };

export const THI_NG_EQUIV: Library = {
  id: "equiv",
  title: "@thi.ng/equiv",
  package: "@thi.ng/equiv",
  modules: /^@thi\.ng\/equiv$/,
  // Its collections search by `equiv` alone unless they are given a hash function, so `hash` is optional.
  protocol: { equals: "equiv", hashes: ["hash"], isPairOnly: true },
  equalities: { equiv: DEEP, equivArrayLike: DEEP, equivObject: DEEP, equivSet: DEEP, equivMap: DEEP },
};
