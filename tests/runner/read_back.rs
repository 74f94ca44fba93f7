//! Reads the bytes back out of the listing of a .COM case, as a person would, and compares them with the program.
//!
//! A listing gives offsets within a segment, and does not say where the linker put the segments. So a line may lie at
//! any place where the sizes in the symbol table let a segment start. Every line must be found at one of them, and
//! every byte of the program that is not filler must belong to a line.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::Path;
use std::{fs, io};

use ea86::{Dialect, Files, Format, ListingOptions, Options};

use super::outcome::field;
use super::{Verdict, sources_of};

const FILLER: [u8; 2] = [0x00, 0x90];

/// What a listing says about some bytes.
#[derive(Clone, Copy, Debug)]
enum Cell {
    Byte(u8),
    /// So many bytes of an offset, to which the linker adds the start of a segment.
    Relocated(usize, usize),
    /// So many that only the linker knows.
    Open(usize),
    Reserved(usize),
}

/// The disk, less the directives that move or cut the columns.
struct PlainColumns;

impl Files for PlainColumns {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let text = fs::read(path)?;
        let is_kept = |line: &&[u8]| {
            let line = line.trim_ascii_start().to_ascii_lowercase();
            !["%bin", "%depth", "%linum", "%pcnt", "%trunc", "%nosyms"].iter().any(|it| line.starts_with(it.as_bytes()))
        };
        Ok(text.split_inclusive(|&byte| byte == b'\n').filter(is_kept).flatten().copied().collect())
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().file_name()).collect()
    }
}

pub fn is_com_case(file: &Path) -> bool {
    file.extension().is_some_and(|it| it == "expect") && field(&fs::read_to_string(file).unwrap(), "format") == "com"
}

pub fn check(expect_file: &Path) -> Verdict {
    let expect = fs::read_to_string(expect_file).unwrap();
    let origin: Vec<&str> = field(&expect, "from").split_whitespace().collect();
    let mut options = Options::default();
    options.one_pass = origin[0] == "TASM" && !origin.contains(&"/m9");
    options.dialect = Some(match origin[0] {
        "TASM" => Dialect::Tasm,
        "MASM" | "ML" => Dialect::Masm,
        "EMU8086" => Dialect::Emu8086,
        "NASM" => Dialect::Nasm,
        _ => Dialect::A86,
    });
    let sources = sources_of(expect_file)?;
    let plain = ea86::assemble(&sources, &PlainColumns, &options).unwrap();
    options.listing.insert(ListingOptions::default()).all = true;
    let listed = ea86::assemble(&sources, &PlainColumns, &options).unwrap();
    let image = plain.image().ok_or("the case does not build")?;
    if listed.image() != Some(image) {
        return Err("asking for a listing changes the program".into());
    }
    let texts: Vec<String> =
        listed.listings().iter().map(|(_, it)| it.iter().map(|&it| char::from(it)).collect()).collect();
    let starts = segment_starts(&texts.iter().flat_map(|text| segments(text)).collect::<Vec<_>>());
    let lines: Vec<_> = texts.iter().flat_map(|text| lines(text)).collect();
    // A86 names a file .COM even if it starts at 0.
    let origin =
        if listed.format() == Some(Format::Bin) && lines.iter().any(|&(offset, _)| offset < 0x100) { 0 } else { 0x100 };
    let mut program = Program { image, origin, starts, is_listed: vec![false; image.len()] };
    // From the last, because after an ORG a line can overwrite an earlier one.
    for (offset, bytes) in lines.iter().rev() {
        let cells = cells(&mut bytes.as_str());
        program.place(*offset, &cells).ok_or(format!("the program does not have `{offset:04X} {bytes}`"))?;
    }
    match (0..image.len()).find(|&at| !program.is_listed[at] && !FILLER.contains(&image[at])) {
        Some(at) => Err(format!("no line lists the byte {:02X} at {:04X}", image[at], origin + at)),
        None => Ok(()),
    }
}

/// The rows of the pages whose second line does or does not say `Symbol Table`.
fn rows(listing: &str, of_table: bool) -> impl Iterator<Item = &str> {
    let pages = listing.split("\n\x0C").filter(move |page| (page.lines().nth(1) == Some("Symbol Table")) == of_table);
    pages.flat_map(|page| page.lines().skip(5)).filter(|row| !row.starts_with("**E") && !row.starts_with("*W"))
}

fn columns(row: &str, start: usize, width: usize) -> String {
    row.chars().skip(start).take(width).collect::<String>().trim().to_owned()
}

/// The offset and the bytes column of each line that has bytes, with its further rows joined on.
fn lines(listing: &str) -> Vec<(usize, String)> {
    let is_narrow = |row: &str| columns(row, 8, 6).len() == 4 && columns(row, 8, 4).len() == 4;
    let width = if rows(listing, false).any(is_narrow) { 4 } else { 8 };
    let mut lines: Vec<(String, String)> = Vec::new();
    for row in rows(listing, false) {
        let (offset, bytes) = (columns(row, 8, width), columns(row, 10 + width, 21));
        if !offset.is_empty() || bytes.starts_with('=') {
            lines.push((offset, String::new()));
        }
        lines.last_mut().into_iter().for_each(|(_, all)| *all += &format!("{} ", bytes.trim_end_matches('+')));
    }
    // Equates and the fields of structures put nothing in the program.
    let is_field = |offset: &str, bytes: &str| offset.len() == 8 && bytes.starts_with("01*");
    lines.retain(|(offset, bytes)| !bytes.starts_with('=') && !is_field(offset, bytes));
    lines.into_iter().filter_map(|(offset, bytes)| Some((usize::from_str_radix(&offset, 16).ok()?, bytes))).collect()
}

/// Takes items off the text, up to its end or a closing parenthesis.
fn cells(text: &mut &str) -> Vec<Cell> {
    let mut all = Vec::new();
    loop {
        *text = text.trim_start();
        let (item, rest) = text.split_at(text.find([' ', '(', ')']).unwrap_or(text.len()));
        *text = rest;
        let (digits, mark) = item.split_at(item.find(|it| !"0123456789ABCDEF?".contains(it)).unwrap_or(item.len()));
        let (number, size) = (u128::from_str_radix(digits, 16), digits.len() / 2);
        match (number, mark) {
            _ if item.is_empty() => return all,
            (Ok(count), "*") => {
                *text = text.trim_start().strip_prefix('(').unwrap();
                all.extend(cells(text).repeat(count as usize));
                *text = text.strip_prefix(')').unwrap();
            }
            (Ok(number), "" | ":" | "|" | ">") => {
                all.extend(number.to_le_bytes()[..size].iter().map(|&it| Cell::Byte(it)))
            }
            (Ok(offset), "r") => all.push(Cell::Relocated(offset as usize, size)),
            // The linker makes a far jump or call near, opcode and all.
            (Ok(_), "sr" | "se") if matches!(all.last(), Some(Cell::Byte(0x9A | 0xEA))) => {
                *all.last_mut().unwrap() = Cell::Open(1 + size);
            }
            (Ok(_), "e" | "s" | "sr" | "se") => all.push(Cell::Open(size)),
            (Err(_), "") => all.push(Cell::Reserved(size)),
            _ => panic!("a listing has no item such as `{item}`"),
        }
    }
}

/// The size and the alignment of each segment that has any bytes.
fn segments(listing: &str) -> Vec<(usize, usize)> {
    let segment = |row: &str| {
        let words: Vec<&str> = row.split_whitespace().collect();
        let [_, "16" | "32", size, alignment, ..] = words[..] else { return None };
        let alignments = [("Byte", 1), ("Word", 2), ("Dword", 4), ("Para", 16), ("Page", 256)];
        Some((usize::from_str_radix(size, 16).ok()?, alignments.iter().find(|it| it.0 == alignment)?.1))
    };
    rows(listing, true).filter_map(segment).filter(|&(size, _)| size != 0).collect()
}

/// Where a segment can start, after any of the others in any order.
fn segment_starts(segments: &[(usize, usize)]) -> BTreeSet<usize> {
    let (mut starts, mut seen, mut open) = (BTreeSet::from([0]), BTreeSet::new(), vec![(0u64, 0usize)]);
    while let Some((placed, end)) = open.pop() {
        for (index, &(size, alignment)) in segments.iter().enumerate().filter(|(index, _)| placed >> index & 1 == 0) {
            starts.insert(end.next_multiple_of(alignment));
            let next = (placed | 1 << index, end.next_multiple_of(alignment) + size);
            open.extend(seen.insert(next).then_some(next));
        }
    }
    starts
}

struct Program<'a> {
    image: &'a [u8],
    /// The address of its first byte.
    origin: usize,
    starts: BTreeSet<usize>,
    is_listed: Vec<bool>,
}

impl Program<'_> {
    /// Finds a line in the program, where it accounts for the most bytes.
    fn place(&mut self, offset: usize, cells: &[Cell]) -> Option<()> {
        let found = self.starts.iter().filter_map(|start| self.bytes_of(start + offset, cells));
        found.rev().max_by_key(Vec::len)?.into_iter().for_each(|at| self.is_listed[at] = true);
        Some(())
    }

    /// The bytes of the file that the cells account for, if they fit at an address.
    fn bytes_of(&self, mut address: usize, cells: &[Cell]) -> Option<Vec<usize>> {
        let mut own = Vec::new();
        for &cell in cells {
            let size = match cell {
                Cell::Byte(_) => 1,
                Cell::Relocated(_, size) | Cell::Open(size) | Cell::Reserved(size) => size,
            };
            let is_free = |at: &usize| self.is_listed.get(*at) == Some(&false);
            let free: Vec<usize> =
                (address..address + size).filter_map(|it| it.checked_sub(self.origin)).filter(is_free).collect();
            let holds = |number: usize| {
                free.iter().all(|&at| self.image[at] == (number >> (8 * (at + self.origin - address))) as u8)
            };
            let fits = match cell {
                Cell::Byte(byte) => holds(byte.into()),
                // From the group, from the segment's own paragraph, as a high byte, or as a jump to another segment.
                Cell::Relocated(offset, _) => self.starts.iter().any(|start| {
                    holds(start + offset)
                        || holds(start % 16 + offset)
                        || (size == 1 && holds(offset + (start >> 8)))
                        || holds((start + offset).wrapping_sub(address + size))
                }),
                Cell::Open(_) | Cell::Reserved(_) => true,
            };
            fits.then_some(())?;
            own.extend(free.iter().filter(|_| !matches!(cell, Cell::Reserved(_))));
            address += size;
        }
        Some(own)
    }
}
