import { fail } from "../errno.js";
import { MOST_DESCRIPTORS } from "../files/descriptors.js";
import { USER_ID } from "../identity.js";
import { int, longs, utf8 } from "../integers.js";
import type { Kernel } from "../kernel.js";
import { STACK_BYTES } from "../loader.js";
import { SECOND, UPTIME } from "../time.js";
import { checkFlags, checkOwnProcess, type SystemCall, type SystemCalls } from "./call.js";
import { getVectorLength, setVectorLength } from "./vector-length.js";

/** The release is the first whose hardware capabilities cover all that the model has. */
const SYSTEM_NAMES = ["Linux", "bfsim", "6.14.0", "#1", "aarch64", "(none)"];
const SYSTEM_NAME_BYTES = 65;
const THREAD_NAME_BYTES = 16;
const UNLIMITED = 2n ** 64n - 1n;
const Resource = { stack: 3, core: 4, files: 7, count: 16 };
const MOST_RANDOM_BYTES = 2 ** 25 - 1;
const Control = {
  getDumpable: 3,
  setDumpable: 4,
  setName: 15,
  getName: 16,
  setVl: 50,
  getVl: 51,
  setSvl: 63,
  getSvl: 64,
};

function limitsOf({ limits }: Kernel, resource: number): readonly bigint[] {
  if (resource >>> 0 >= Resource.count) fail("EINVAL");
  const first = { [Resource.stack]: STACK_BYTES, [Resource.core]: 0, [Resource.files]: MOST_DESCRIPTORS }[resource];
  return limits.get(resource) ?? [BigInt(first ?? UNLIMITED), UNLIMITED];
}

/** A limit that is set can be read back, but changes nothing. */
function exchangeLimits(kernel: Kernel, resource: bigint, address: bigint, oldAddress: bigint): number {
  const old = limitsOf(kernel, int(resource));
  if (address) {
    const [soft, hard] = kernel.user.readLongs(address, 2);
    if (soft > hard) fail("EINVAL");
    if (hard > old[1]) fail("EPERM");
    kernel.limits.set(int(resource), [soft, hard]);
  }
  if (oldAddress) kernel.user.writeLongs(oldAddress, ...old);
  return 0;
}

const getId: SystemCall = () => USER_ID;

const getThreeIds: SystemCall = ({ user }, real, effective, saved) => {
  for (const address of [real, effective, saved]) user.writeInt(address, USER_ID);
  return 0;
};

/** The calls that ask about the system and the process, or set its limits and options. */
export const settingCalls: SystemCalls = {
  getuid: getId,
  geteuid: getId,
  getgid: getId,
  getegid: getId,
  getresuid: getThreeIds,
  getresgid: getThreeIds,
  getgroups: () => 0,
  getpgid: ({ id }) => id,
  getsid: ({ id }) => id,
  getrlimit: (kernel, resource, address) => exchangeLimits(kernel, resource, 0n, address || fail("EFAULT")),
  setrlimit: (kernel, resource, address) => exchangeLimits(kernel, resource, address || fail("EFAULT"), 0n),

  prlimit64(kernel, id, resource, address, oldAddress) {
    checkOwnProcess(kernel, int(id));
    return exchangeLimits(kernel, resource, address, oldAddress);
  },

  uname({ user }, address) {
    user.write(address, utf8(SYSTEM_NAMES.map((name) => name.padEnd(SYSTEM_NAME_BYTES, "\0")).join("")));
    return 0;
  },

  sysinfo({ user, time, scheduler, state: { memory } }, address) {
    const uptime = (UPTIME + time.now.shown) / SECOND;
    user.write(
      address,
      longs(uptime, 0, 0, 0, memory.limit, memory.limit, 0, 0, 0, 0, scheduler.threads.length, 0, 0, 1),
    );
    return 0;
  },

  getrandom({ user, random }, address, wanted, flags) {
    checkFlags(int(flags), 7);
    const size = Math.min(Number(wanted), MOST_RANDOM_BYTES);
    user.check("w", address, size);
    user.write(address, random.fill(new Uint8Array(size)));
    return size;
  },

  prctl(kernel, option, argument) {
    const { user, scheduler } = kernel;
    switch (int(option)) {
      case Control.getDumpable:
        return 1;
      case Control.setDumpable:
        return argument > 1n ? fail("EINVAL") : 0;
      case Control.setName:
        scheduler.current.name = new TextDecoder().decode(user.readString(argument, THREAD_NAME_BYTES - 1));
        return 0;
      case Control.getName: {
        const name = new Uint8Array(THREAD_NAME_BYTES);
        name.set(utf8(scheduler.current.name).subarray(0, THREAD_NAME_BYTES - 1));
        user.write(argument, name);
        return 0;
      }
      case Control.getVl:
      case Control.getSvl:
        return getVectorLength(kernel, int(option) === Control.getVl ? "vl" : "svl");
      case Control.setVl:
      case Control.setSvl:
        return setVectorLength(kernel, int(option) === Control.setVl ? "vl" : "svl", argument);
      default:
        return fail("EINVAL");
    }
  },
};
