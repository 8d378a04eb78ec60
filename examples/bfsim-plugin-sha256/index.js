// The functions and the names a to h are those of the Secure Hash Standard, FIPS 180-4.
import {
  add,
  concatenate,
  interleave,
  lane,
  rotateRight,
  selectBits,
  set,
  shiftRight,
  startingAt,
  v,
  xor,
} from "@bfsim/behaviour";
import { defineInstruction, definePlugin, modes } from "@bfsim/registry";

/** @typedef {import("@bfsim/behaviour").Expression} Expression */

const requires = { features: ["sha2"], mode: modes.nonStreaming };

/** @param {number} register */
const words = (register) => v(register, "u32", 4);

/** @param {Expression} vector */
const eachWord = (vector) => [0, 1, 2, 3].map((index) => lane(vector, index));

/** @param {Expression[]} terms */
const sum = (...terms) => terms.reduce((total, term) => add(total, term));

/** @type {Record<string, (word: Expression) => Expression>} */
const { bigSigma0, bigSigma1, sigma0, sigma1 } = {
  bigSigma0: (word) => xor(rotateRight(word, 2), rotateRight(word, 13), rotateRight(word, 22)),
  bigSigma1: (word) => xor(rotateRight(word, 6), rotateRight(word, 11), rotateRight(word, 25)),
  sigma0: (word) => xor(rotateRight(word, 7), rotateRight(word, 18), shiftRight(word, 3)),
  sigma1: (word) => xor(rotateRight(word, 17), rotateRight(word, 19), shiftRight(word, 10)),
};

/**
 * One round of the hash. Its input is a word of the message schedule, with the round's constant already added.
 * @param {Expression[]} variables
 * @param {Expression} input
 */
function round([a, b, c, d, e, f, g, h], input) {
  const choice = selectBits(e, f, g);
  // Where a and b differ, c has the casting vote.
  const majority = selectBits(xor(a, b), c, a);
  const t1 = sum(h, bigSigma1(e), choice, input);
  return [sum(t1, bigSigma0(a), majority), a, b, c, add(d, t1), e, f, g];
}

/**
 * The variables a to h after four rounds, given the numbers of three registers.
 * @param {number} abcd
 * @param {number} efgh
 * @param {number} inputs
 */
function fourRounds(abcd, efgh, inputs) {
  return eachWord(words(inputs)).reduce(round, [...eachWord(words(abcd)), ...eachWord(words(efgh))]);
}

/**
 * The four words that start at word 1 of one register and end in the next.
 * @param {number} low
 * @param {number} high
 */
const oneWordOn = (low, high) => startingAt(concatenate(4, words(low), words(high)), 1);

const sha256h = defineInstruction({
  syntax: "sha256h <Qd>, <Qn>, <Vm>.4s",
  encoding: "01011110 000 Rm:5 010000 Rn:5 Rd:5",
  requires,
  behaviour: ({ Rd, Rn, Rm }) => set(words(Rd), interleave(...fourRounds(Rd, Rn, Rm).slice(0, 4))),
});

const sha256h2 = defineInstruction({
  syntax: "sha256h2 <Qd>, <Qn>, <Vm>.4s",
  encoding: "01011110 000 Rm:5 010100 Rn:5 Rd:5",
  requires,
  behaviour: ({ Rd, Rn, Rm }) => set(words(Rd), interleave(...fourRounds(Rn, Rd, Rm).slice(4))),
});

// The schedule is W[t] = W[t − 16] + σ0(W[t − 15]) + W[t − 7] + σ1(W[t − 2]). Each of these gives two of its terms.
const sha256su0 = defineInstruction({
  syntax: "sha256su0 <Vd>.4s, <Vn>.4s",
  encoding: "01011110 00101000 001010 Rn:5 Rd:5",
  requires,
  behaviour: ({ Rd, Rn }) => set(words(Rd), add(words(Rd), sigma0(oneWordOn(Rd, Rn)))),
});

const sha256su1 = defineInstruction({
  syntax: "sha256su1 <Vd>.4s, <Vn>.4s, <Vm>.4s",
  encoding: "01011110 000 Rm:5 011000 Rn:5 Rd:5",
  requires,
  behaviour({ Rd, Rn, Rm }) {
    // The last two new words depend on the first two, so they are made one at a time.
    const schedule = eachWord(words(Rm));
    for (const partial of eachWord(add(words(Rd), oneWordOn(Rn, Rm)))) {
      schedule.push(add(partial, sigma1(schedule[schedule.length - 2])));
    }
    return set(words(Rd), interleave(...schedule.slice(4)));
  },
});

export default definePlugin({
  name: "bfsim-plugin-sha256",
  features: [{ name: "sha2", title: "FEAT_SHA256" }],
  instructions: [sha256h, sha256h2, sha256su0, sha256su1],
});
