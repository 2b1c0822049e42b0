import type { Library } from "./library.js";

/** It hashes nothing, so it is not among the libraries; its hooks hold collections. */
export const REACT: Pick<Library, "id" | "holders"> = {
  id: '"react"',
  holders: { useState: "first item", useRef: "current", useMemo: "result" },
};
