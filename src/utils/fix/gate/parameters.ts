import type { File } from "../../file.js";
import { definitionBehind } from "../../model/modules/definitions.js";
import { ownerNamed } from "../../model/owners/owners.js";
import { calleeOf } from "../../sites/functions.js";
import { type CallNode, isFunction, type Node, parametersOf } from "../../syntax/nodes.js";

/** The parameter that an argument goes to, if the function or constructor is the project's. */
export function parameterTaking(file: File, call: CallNode, argument: Node): Node | undefined {
  const target =
    call.type === "NewExpression"
      ? ownerNamed(file, call.callee)?.constructorFn
      : (calleeOf(file, call) ?? definitionBehind(file, call.callee));
  return isFunction(target) ? parametersOf(target)[call.arguments.findIndex((given) => given === argument)] : undefined;
}
