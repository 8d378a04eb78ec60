import * as behaviour from "@bfsim/behaviour";
import { expect, test } from "vitest";

test("the exports are these", () => {
  expect(Object.keys(behaviour).sort().join(" ")).toBe(
    [
      "abs absoluteDifference acrossLanes add and anyTrue bitsOf bytesOf call choose complexFactors concatenate",
      "constant convert countLeadingSignBits countLeadingZeros countOnes countTrue counter defineOperation",
      "deinterleave div dotAdd dotAddUnder doublingMulHigh doublingMulLong endOfTrue equal even fault ffr firstTrue",
      "flags flagsOfAdd flagsOfCompare flagsOfSub flagsOfTest float floatConstant formatOf fromSoftfloat greater",
      "greaterOrEqual halvingAdd halvingSub helper holds indexed interleave isFloat isSigned jump kept lane",
      "laneNumber leading less lessOrEqual load lookUp matrixFactors max maxNum min minNum mul mulAdd mulHigh negate",
      "not notEqual odd or p perLane perRow pick polynomialMul predicateData rangeOf readable reduce reinterpret",
      "requireWithinGranule resized returnTo reverseBits reverseBytes rotateComplex rotateRight",
      "roundToIntegral roundingShiftRight rowNumber saturate saturatingAdd saturatingShiftLeft saturatingSub scalar",
      "scale select selectBits set setFlags setScalar shiftBy shiftLeft shiftRight signed special sqrt",
      "startingAt store sub tile tileSlices unordered unsigned v x xor z zaVectors zt0",
    ].join(" "),
  );
});
