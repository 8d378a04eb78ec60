// The loading and storing of one vector, whether its elements lie together or each has its own address.

import {
  add,
  and,
  type Behaviour,
  type Context,
  constant,
  convert,
  type Expression,
  ffr,
  firstTrue,
  leading,
  load,
  not,
  p,
  readable,
  set,
  store,
  z,
} from "@bfsim/behaviour";
import type { Operands } from "@bfsim/registry";
import { typeOf, type Widths } from "./widths.js";

export type Transfer = (widths: Widths, operands: Operands, address: Expression, context: Context) => Behaviour;

function loadWhere(widths: Widths, Zt: number, address: Expression, count: number, when: Expression): Behaviour {
  const type = typeOf(widths, "element");
  return set(z(Zt, type), convert(type, load(typeOf(widths, "memory"), address, { count, when })));
}

export const loadVector: Transfer = (widths, { Zt, Pg }, address, { vectorBytes }) =>
  loadWhere(widths, Zt, address, vectorBytes >> widths.element, p(Pg, 1 << widths.element));

export const storeVector: Transfer = (widths, { Zt, Pg }, address, { vectorBytes }) =>
  store(address, convert(typeOf(widths, "memory"), z(Zt, typeOf(widths, "element"))), {
    count: vectorBytes >> widths.element,
    when: p(Pg, 1 << widths.element),
  });

/** A load that stops at an active element that cannot be read. From there on the lanes are zero, and FFR is false. */
function speculative(firstMayFault: boolean): Transfer {
  return (widths, { Zt, Pg }, address, { vectorBytes }) => {
    const count = vectorBytes >> widths.element;
    const active = p(Pg, 1 << widths.element);
    const optional = firstMayFault ? and(active, not(leading(add(firstTrue(active, count), 1)))) : active;
    const reached = leading(firstTrue(and(optional, not(readable(1 << widths.memory, address))), count));
    return [
      loadWhere(widths, Zt, address, count, and(active, reached)),
      set(ffr(1 << widths.element), constant("bool", false), { when: not(reached) }),
    ];
  };
}

export const loadFirstFaulting: Transfer = speculative(true);
export const loadNonFaulting: Transfer = speculative(false);
