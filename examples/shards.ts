import { hashText } from "./text-hash";

const HOSTS = ["north", "south", "west"];

/** Fault: only text-hash.ts shows that the hash may be negative, and then no host is found. */
export function hostOfInvoice(): string | undefined {
  return HOSTS[hashText("invoice/2024/0018") % HOSTS.length];
}
