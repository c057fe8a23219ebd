// Packs files into a ZIP archive, uncompressed, so that many can be one download.

const VERSION = 20;
const NAMES_ARE_UTF8 = 1 << 11;
const MOST_FILES = 0xffff;

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) {
    crc = crc & 1 ? 0xedb88320 ^ crc >>> 1 : crc >>> 1;
  }
  return crc;
});

/** @param {Uint8Array} bytes */
function crc32(bytes) {
  return ~bytes.reduce((crc, byte) => CRC_TABLE[(crc ^ byte) & 0xff] ^ crc >>> 8, ~0);
}

/** @param {number} value */
const u16 = (value) => [value & 0xff, value >>> 8 & 0xff];
/** @param {number} value */
const u32 = (value) => [...u16(value), ...u16(value >>> 16)];

/** @param {Date} date */
function dosTime(date) {
  return [
    ...u16(date.getHours() << 11 | date.getMinutes() << 5 | date.getSeconds() >> 1),
    ...u16(date.getFullYear() - 1980 << 9 | date.getMonth() + 1 << 5 | date.getDate()),
  ];
}

/**
 * A guest chooses its files' names, and none may lead out of the folder that it is unpacked in.
 * @param {string} name
 */
function safePath(name) {
  return name.split('/').map((part) => part.replace(/[\\:*?"<>|\p{Cc}]|^\.*$/gu, '_')).join('/');
}

/** @param {File[]} files */
export async function zip(files) {
  if (files.length > MOST_FILES) {
    throw new Error('Those are too many files for one download.');
  }
  const entries = [];
  const directory = [];
  const taken = new Set();
  let offset = 0;
  for (const file of files) {
    let path = safePath(file.name);
    for (let copy = 2; taken.has(path.toLowerCase()); copy++) {
      path = `${safePath(file.name)}.${copy}`;
    }
    taken.add(path.toLowerCase());
    const name = new TextEncoder().encode(path);
    const bytes = new Uint8Array(await file.arrayBuffer());
    const facts = [
      ...u16(VERSION), ...u16(NAMES_ARE_UTF8), ...u16(0), ...dosTime(new Date()),
      ...u32(crc32(bytes)), ...u32(bytes.length), ...u32(bytes.length), ...u16(name.length),
      ...u16(0),
    ];
    const header = new Uint8Array([...u32(0x04034b50), ...facts, ...name]);
    entries.push(header, bytes);
    directory.push(new Uint8Array([
      ...u32(0x02014b50), ...u16(VERSION), ...facts, ...new Uint8Array(10), ...u32(offset), ...name,
    ]));
    offset += header.length + bytes.length;
  }
  const end = new Uint8Array([
    ...u32(0x06054b50), ...u32(0), ...u16(files.length), ...u16(files.length),
    ...u32(new Blob(directory).size), ...u32(offset), ...u16(0),
  ]);
  return new Blob([...entries, ...directory, end]);
}
