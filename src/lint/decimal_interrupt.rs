//! `decimal-interrupt`: `int 21` for `int 21h`.

use rustc_hash::FxHashSet;

use super::memory::Memory;
use super::text::words;
use crate::diagnostic::{Problem, codes};
use crate::program::Format;
use crate::x86::Register;

pub fn check(memory: &Memory) -> Vec<Problem> {
    // A line in a macro is one mistake, however often it is used.
    let mut seen = FxHashSet::default();
    let warnings = memory.interrupts().filter_map(|(index, number)| warning(memory, index, number));
    warnings.filter(|warning| seen.insert(memory.sources.written_at(warning.span))).collect()
}

fn warning(memory: &Memory, index: usize, number: i64) -> Option<Problem> {
    let service = service(number)?;
    let statement = memory.lines[index].span();
    memory.sources.text(statement).last().filter(|last| !last.eq_ignore_ascii_case(&b'h'))?;
    let at = memory.last_word(statement);
    let digits = memory.sources.text(at);
    let is_decimal = digits.iter().all(u8::is_ascii_digit) && memory.sources.quote(at).parse() == Ok(number);
    let is_typed = || words(memory.as_typed(statement)).skip(1).any(|word| word == digits);
    if !is_decimal || !is_typed() || may_be_meant(memory, index, number) {
        return None;
    }
    let problem =
        codes::DECIMAL_INTERRUPT.at(at, format!("{number} is decimal, so this calls interrupt {number:02X}h"));
    if number == 20 && memory.executable.format == Format::Exe {
        return Some(problem.help("interrupt 20h ends only a .COM; end an .EXE with `mov ax, 4C00h` and `int 21h`"));
    }
    Some(problem.help(format!("{service} is interrupt {number}h")).fix(at, format!("{number}h")))
}

/// What the same digits call when they are hexadecimal.
fn service(digits: i64) -> Option<&'static str> {
    Some(match digits {
        10 => "the BIOS's video service",
        13 => "the BIOS's disk service",
        16 => "the BIOS's keyboard service",
        20 => "the end of a .COM program",
        21 => "DOS",
        27 => "ending and staying resident",
        33 => "the mouse driver",
        _ => return None,
    })
}

/// Some of these numbers are useful in decimal too: 16 is 10h, and 33 is 21h. The registers tell which is meant.
fn may_be_meant(memory: &Memory, index: usize, number: i64) -> bool {
    let function = memory.function(index);
    let is_loaded = |register| memory.load_of(register, index).is_some();
    match number {
        // The keyboard's functions 0 and 1 take nothing; the screen's take a mode in AL or a shape in CX.
        16 => !matches!(function, Some(0 | 1)) || [Register::Al, Register::Ch].into_iter().any(is_loaded),
        // The serial port is chosen by DX.
        20 => matches!(function, Some(0..=3)) && is_loaded(Register::Dx),
        // The system services of interrupt 15h lie above DOS's functions.
        21 => matches!(function, Some(0x80..)),
        // The mouse's functions are small numbers in AX.
        33 => function != Some(0) || !is_loaded(Register::Al),
        _ => false,
    }
}
