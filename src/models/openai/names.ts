/** Tool names and call ids in the forms that strict servers accept. */
import { hashToCallId } from '../../agent';
import { fingerprint } from '../../formats/fingerprint';

const VALID_NAME = /^[\w-]{1,64}$/;
const SHORT_ID = /^[a-z\d]{9}$/i;

/** A name that had to change gets a hash, so that `a.b` and `a_b` stay apart. */
export function toWireName(name: string): string {
  if (VALID_NAME.test(name)) return name;
  return `${name.replace(/[^\w-]/g, '_').slice(0, 59)}_${fingerprint(name).slice(-4)}`;
}

export function fromWireName(wireName: string, tools: readonly { name: string }[]): string {
  return tools.find(({ name }) => toWireName(name) === wireName)?.name ?? wireName;
}

export function toShortId(id: string): string {
  return SHORT_ID.test(id) ? id : hashToCallId(id);
}
