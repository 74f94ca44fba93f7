//! `missing-org`: DOS loads a .COM at offset 100h, and the program's addresses were counted from 0.

use super::data_segment::{loads_ds, use_before_load};
use super::memory::Memory;
use super::registers::DOS;
use crate::diagnostic::{Problem, codes};
use crate::program::{Format, PieceKind};
use crate::value::Value;

const COM_ORIGIN: i64 = 0x100;

pub fn check(memory: &Memory, asked: Option<Format>) -> Option<Problem> {
    let is_com = match asked.or(memory.program.output.format) {
        Some(Format::Bin | Format::Exe) => false,
        _ if !memory.is_flat() => is_tiny_without_origin(memory),
        _ if !memory.program.output.has_default_origin => false,
        Some(Format::Com) => true,
        None => looks_like_com(memory),
    };
    if !is_com {
        return None;
    }
    let first =
        (0..memory.lines.len()).find(|&index| memory.values(index).any(|value| is_counted_from_zero(memory, value)))?;
    let problem = codes::MISSING_ORG
        .at(memory.lines[first].span(), "this address is counted from 0, and DOS loads a .COM at 100h");
    Some(problem.help("write `org 100h` above the first instruction"))
}

/// A program that adds the 100h itself, or gives a section its own address, has seen to the matter.
fn is_counted_from_zero(memory: &Memory, value: Value) -> bool {
    let value = memory.program.resolve(value);
    let segment = memory.program.segment_of(value).map(|id| memory.program.segment(id));
    value.number < COM_ORIGIN && segment.is_some_and(|segment| segment.run_address.is_none())
}

/// With no ORG, the tiny model links as an .EXE, whose DS is then wrong.
fn is_tiny_without_origin(memory: &Memory) -> bool {
    let mut pieces = memory.program.segments.iter().flat_map(|segment| &segment.pieces);
    memory.is_tiny()
        && !pieces.any(|piece| matches!(piece.kind, PieceKind::Org(_)))
        && use_before_load(memory).is_some()
}

/// A raw binary that calls DOS, has no header or signature of another kind of file, and takes DS as it finds it.
fn looks_like_com(memory: &Memory) -> bool {
    const EXE_HEADER: &[u8] = b"MZ";
    const DRIVER_HEADER: &[u8] = &[0xFF; 4];
    const SIGNATURE: &[u8] = &[0x55, 0xAA];
    let bytes = &memory.executable.bytes;
    ![EXE_HEADER, DRIVER_HEADER, SIGNATURE].iter().any(|header| bytes.starts_with(header))
        && bytes.get(510..512) != Some(SIGNATURE)
        && memory.interrupts().any(|(_, number)| number == DOS || number == 0x20)
        && !(0..memory.lines.len()).any(|index| loads_ds(memory, index))
}
