import * as behaviour from "@bfsim/behaviour";
import { expect, test } from "vitest";

test("the exports are these", () => {
  expect(Object.keys(behaviour).sort().join(" ")).toBe(
    [
      "abs acrossLanes add and anyTrue bitsOf bytesOf call choose complexFactors concatenate constant convert countLeadingZeros",
      "countOnes countTrue counter defineOperation deinterleave div dotAdd dotAddUnder endOfTrue equal even fault",
      "ffr firstTrue flags flagsOfAdd flagsOfCompare flagsOfSub flagsOfTest float floatConstant formatOf fromSoftfloat greater",
      "greaterOrEqual helper holds indexed interleave isFloat isSigned jump kept lane laneNumber leading less",
      "lessOrEqual load lookUp matrixFactors max maxNum min minNum mul mulAdd mulHigh negate not notEqual odd or p",
      "perLane perRow pick predicateData rangeOf readable reduce reinterpret requireAligned requireWithinGranule resized returnTo",
      "reverseBits reverseBytes rotateComplex rotateRight roundToIntegral rowNumber saturate saturatingAdd saturatingSub scalar",
      "scale select set setFlags setScalar settingQc shiftLeft shiftRight signed sp special sqrt startingAt store sub tile",
      "tileSlices unordered unsigned v x xor z zaVectors zt0",
    ].join(" "),
  );
});
