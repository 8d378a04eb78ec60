/** The least static AArch64 ELF executable: a header, and one segment with these words at 0x10000. */
export function executable(words) {
  const file = Buffer.alloc(120 + 4 * words.length);
  file.write("\x7fELF\x02\x01\x01", "latin1");
  const fields = [
    [16, 2, 2], // ET_EXEC
    [18, 2, 183], // EM_AARCH64
    [20, 4, 1],
    [24, 4, 0x10000], // e_entry
    [32, 4, 64], // e_phoff
    [52, 2, 64],
    [54, 2, 56],
    [56, 2, 1], // e_phnum
    [64, 4, 1], // PT_LOAD
    [68, 4, 5], // PF_R and PF_X
    [72, 4, 120], // p_offset
    [80, 4, 0x10000], // p_vaddr
    [96, 4, 4 * words.length], // p_filesz
    [104, 4, 4 * words.length], // p_memsz
    ...words.map((word, index) => [120 + 4 * index, 4, word]),
  ];
  for (const [offset, size, value] of fields) file.writeUIntLE(value, offset, size);
  return file;
}
