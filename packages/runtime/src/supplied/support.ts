import { loadLinux } from "@bfsim/linux/internal";
import { Fault } from "@bfsim/state";
import type { Guest } from "../guest.js";
import type { Routine, Routines } from "./routine.js";

const AT_HWCAP = 16n;
const AT_HWCAP2 = 26n;
const LONGEST_MESSAGE = 4096;

const stopping =
  (reason: (guest: Guest) => string): Routine =>
  (guest) => {
    throw new Fault("system-call", reason(guest));
  };

/** C libraries take the same four arguments in different orders. These are the registers that hold them. */
function failedAssertion(expression: number, file: number, line: number, within: number): Routine {
  return stopping((guest) => {
    const text = (n: number): string =>
      guest.x(n) === 0n ? "?" : new TextDecoder().decode(guest.string(guest.x(n)).subarray(0, LONGEST_MESSAGE));
    return `${text(file)}:${BigInt.asUintN(32, guest.x(line))}: ${text(within)}: the assertion "${text(expression)}" failed`;
  });
}

/** Nothing exits, so what is registered for that moment never runs. */
const registerDestructor: Routine = (guest) => guest.setX(0, 0n);
const errnoAddress: Routine = (guest, { errno }) => guest.setX(0, errno);

const auxiliaryValue: Routine = (guest) => {
  const { hwcap, hwcap2 } = loadLinux().hwcaps(guest.cpu.features);
  guest.setX(0, guest.x(0) === AT_HWCAP ? hwcap : guest.x(0) === AT_HWCAP2 ? hwcap2 : 0n);
};

/** What C and C++ need around a function: ways to stop, static variables and thread-local ones. */
export const SUPPORT_ROUTINES: Routines = {
  abort: stopping(() => "the program called abort"),
  __assert_fail: failedAssertion(0, 1, 2, 3),
  __assert_rtn: failedAssertion(3, 1, 2, 0),
  __stack_chk_fail: stopping(() => "the stack protector found that the caller wrote past an array on its stack"),
  __cxa_pure_virtual: stopping(() => "the program called a pure virtual function"),
  __cxa_guard_acquire: (guest) => guest.setX(0, BigInt(1 - (guest.read(guest.x(0), 1n)[0] & 1))),
  __cxa_guard_release: (guest) => guest.write(guest.x(0), Uint8Array.of(1)),
  __cxa_guard_abort() {},
  atexit: registerDestructor,
  __cxa_atexit: registerDestructor,
  __cxa_thread_atexit: registerDestructor,
  _tlv_atexit: registerDestructor,
  __errno_location: errnoAddress,
  __error: errnoAddress,
  getauxval: auxiliaryValue,
  __getauxval: auxiliaryValue,
  // The linker makes a variable's offset within its module the same as that from the thread pointer.
  __tls_get_addr: (guest) =>
    guest.setX(0, guest.cpu.view.getBigUint64(4 * guest.cpu.tpidrIndex, true) + guest.load(guest.x(0) + 8n)),
  // The third word of Apple's descriptor points to the variable's initial value, which serves the only thread.
  _tlv_bootstrap: (guest) => guest.setX(0, guest.load(guest.x(0) + 16n)),
  // It probes a large frame's pages in order, which this stack does not need.
  __chkstk_darwin() {},
};
