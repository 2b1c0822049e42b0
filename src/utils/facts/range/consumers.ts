import { LIBRARIES, type Library } from "../../libraries/libraries.js";
import type { Hash } from "../../model/hashes/hashes.js";
import { typeOf } from "../../model/lower/expr-types.js";
import { librariesOf } from "../../model/modules/paths.js";
import { typeOfAnnotation } from "../../model/types/annotations.js";

/** The libraries that will call this member, as far as the file shows. */
export function consumersOf({ file, type }: Hash): Library[] {
  const own = type?.protocol.library;
  if (own !== undefined) return LIBRARIES.filter(({ id }) => id === own);
  return type?.hash?.key === "hashCode" && !type.isComparer
    ? [...librariesOf(file)].filter(({ callsHashCode }) => callsHashCode)
    : [];
}

/** Text with no equality beside it and no collection to take it is a checksum, which is meant to follow changes. */
export function isChecksum(hash: Hash): boolean {
  const { file, type, fn, result } = hash;
  const types = [typeOf(file, result), typeOfAnnotation(file, fn.returnType?.typeAnnotation)];
  return !type?.equals && types.some(({ kind }) => kind === "string") && consumersOf(hash).length === 0;
}
