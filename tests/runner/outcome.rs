//! What an assembler makes of a case, read from a `.expect` file or from ea86, and whether two of those agree.

use std::fs;
use std::path::PathBuf;

use super::{Verdict, command_for};
use crate::common::{Answer, Folder};

pub enum Outcome {
    Flat(Vec<u8>),
    Exe { image: Vec<u8>, header: Header },
    Rejected { lines: Vec<usize>, messages: String },
}

#[derive(Debug, PartialEq)]
pub struct Header {
    entry: String,
    stack: String,
    relocations: Vec<usize>,
}

pub fn hex_bytes(text: &str) -> Vec<u8> {
    text.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
}

/// The rest of the line of a `.expect` file that starts with `key`.
pub fn field<'a>(expect: &'a str, key: &str) -> &'a str {
    expect.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix(' ')).unwrap_or_default()
}

impl Outcome {
    pub fn expected(expect: &str) -> Outcome {
        let numbers = |key, radix| -> Vec<usize> {
            field(expect, key).split_whitespace().map(|word| usize::from_str_radix(word, radix).unwrap()).collect()
        };
        if field(expect, "format") == "error" {
            return Outcome::Rejected { lines: numbers("lines", 10), messages: String::new() };
        }
        let mut image = vec![0; numbers("size", 10)[0]];
        for (at, row) in expect.lines().filter_map(|line| line.split_once(": ")) {
            let (at, row) = (usize::from_str_radix(at, 16).unwrap(), hex_bytes(row));
            image[at..at + row.len()].copy_from_slice(&row);
        }
        if field(expect, "format") != "exe" {
            return Outcome::Flat(image);
        }
        let [entry, stack] = ["entry", "stack"].map(|key| field(expect, key).to_owned());
        Outcome::Exe { image, header: Header { entry, stack, relocations: numbers("relocations", 16) } }
    }

    pub fn of_ea86(sources: &[PathBuf], flags: &[&str]) -> Result<Outcome, String> {
        let scratch = Folder::new();
        let mut command = command_for(None, sources);
        command.args(["--message-format", "short"]).args(flags).arg("-o").arg(scratch.path("out"));
        let Answer { status, stderr, .. } = Answer::of(&mut command, b"");
        let error_line = |message: &str| {
            let place = message.strip_prefix(sources[0].file_name()?.to_str()?)?.split_once(": error")?.0;
            place.split(':').nth(1)?.parse().ok()
        };
        match (status, fs::read(scratch.path("out"))) {
            (Some(0), Ok(file)) => Ok(Outcome::of_file(file)),
            (Some(1), Err(_)) => {
                Ok(Outcome::Rejected { lines: stderr.lines().filter_map(error_line).collect(), messages: stderr })
            }
            (_, file) => Err(format!("exit status {status:?}, program written: {}\n{stderr}", file.is_ok())),
        }
    }

    fn of_file(file: Vec<u8>) -> Outcome {
        if !file.starts_with(b"MZ") || file.len() < 28 {
            return Outcome::Flat(file);
        }
        let word = |at: usize| usize::from(u16::from_le_bytes([file[at], file[at + 1]]));
        let [last_page, pages, count, header_size, _, _, ss, sp, _, ip, cs, table] =
            std::array::from_fn(|n| word(2 + 2 * n));
        let end = pages * 512 - (512 - last_page) % 512;
        let mut relocations: Vec<usize> =
            (0..count).map(|n| word(table + 4 * n) + 16 * word(table + 4 * n + 2)).collect();
        relocations.sort();
        let header = Header { entry: format!("{cs:04X}:{ip:04X}"), stack: format!("{ss:04X}:{sp:04X}"), relocations };
        Outcome::Exe { image: file[header_size * 16..end].to_vec(), header }
    }

    pub fn compare(&self, got: &Outcome, either_direction: bool) -> Verdict {
        match (self, got) {
            (Outcome::Rejected { lines: wanted, .. }, Outcome::Rejected { lines, messages }) => {
                let missed = wanted.iter().find(|line| !lines.contains(line));
                missed.map_or(Ok(()), |line| Err(format!("no error names line {line}:\n{messages}")))
            }
            (Outcome::Rejected { .. }, _) => Err("was accepted".to_owned()),
            (_, Outcome::Rejected { messages, .. }) => Err(format!("was rejected:\n{messages}")),
            (Outcome::Flat(want), Outcome::Flat(got)) => compare_bytes(want, got, either_direction),
            (Outcome::Exe { image: want, header: wanted }, Outcome::Exe { image, header }) => {
                compare_bytes(without_reserved_end(want), without_reserved_end(image), either_direction)?;
                if wanted == header { Ok(()) } else { Err(format!("want {wanted:X?}, got {header:X?}")) }
            }
            (Outcome::Flat(_), _) => Err("gave an .EXE, not a flat file".to_owned()),
            (Outcome::Exe { .. }, _) => Err("gave a flat file, not an .EXE".to_owned()),
        }
    }
}

/// A linker may leave reserved space at the end out of the file.
fn without_reserved_end(image: &[u8]) -> &[u8] {
    &image[..image.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)]
}

fn compare_bytes(want: &[u8], got: &[u8], either_direction: bool) -> Verdict {
    let mut at = 0;
    loop {
        match (&want[at..], &got[at..]) {
            ([], []) => return Ok(()),
            (want, got) if either_direction && are_two_spellings(want, got) => at += 2,
            (want, got) if want.first() == got.first() => at += 1,
            (want, got) => {
                let [want, got] = [want, got].map(|bytes| &bytes[..bytes.len().min(8)]);
                return Err(format!("at {at:04X}: want {want:02X?}, got {got:02X?}"));
            }
        }
    }
}

/// Whether both start with the same instruction on two registers, with REG and R/M exchanged.
fn are_two_spellings(first: &[u8], second: &[u8]) -> bool {
    let (&[opcode, modrm @ 0xC0..=0xFF, ..], &[other_opcode, other_modrm, ..]) = (first, second) else { return false };
    let other_spelling = match opcode {
        0x84..=0x87 => opcode,
        0x88..=0x8B => opcode ^ 2,
        0x00..0x40 if opcode & 7 < 4 => opcode ^ 2,
        _ => return false,
    };
    other_opcode == other_spelling && other_modrm == 0xC0 | (modrm & 7) << 3 | (modrm >> 3) & 7
}
