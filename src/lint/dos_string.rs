//! `unterminated-dos-string`: function 9 prints until it meets a `$`, and none follows the text.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::memory::Memory;
use super::registers::DOS;
use crate::diagnostic::{Problem, codes};
use crate::program::Datum;
use crate::source::Span;
use crate::x86::{Mnemonic, Operand, Register};

const PRINT_STRING: i64 = 9;
/// The linker leaves less than this between two segments.
const PARAGRAPH: u32 = 16;

/// An INT that prints, the line that loaded DX for it, and the address in DX.
struct Print {
    interrupt: usize,
    load: usize,
    address: u32,
}

pub fn check(memory: &Memory) -> Vec<Problem> {
    let tails = open_tails(memory);
    if tails.is_empty() {
        return Vec::new();
    }
    let prints: Vec<Print> = memory.interrupts().filter_map(|(index, number)| print(memory, index, number)).collect();
    let loads: FxHashSet<usize> = prints.iter().map(|print| print.load).collect();
    // For each tail, the highest address in it that the program may write to.
    let mut last_written = vec![None; tails.len()];
    let mut seen = FxHashSet::default();
    let warnings = prints.iter().filter_map(|print| {
        let position = tails.partition_point(|tail| tail.end <= print.address);
        let tail = tails.get(position).filter(|tail| tail.contains(&print.address))?;
        let data = memory.line_around(print.address).filter(|&data| seen.insert(data))?;
        let written = *last_written[position].get_or_insert_with(|| {
            let mut mentions = memory.mentions_of(tail.start..tail.end.saturating_add(1)).iter();
            mentions.rfind(|mention| !loads.contains(&mention.line) && !only_reads(memory, mention.line))
        });
        let is_written = written.is_some_and(|mention| mention.address >= memory.lines[data].start);
        (!is_written).then(|| warning(memory, print, data))
    });
    warnings.collect()
}

fn print(memory: &Memory, interrupt: usize, number: i64) -> Option<Print> {
    if number != DOS || memory.function(interrupt)? != PRINT_STRING {
        return None;
    }
    let load = memory.load_of(Register::Dx, interrupt)?;
    Some(Print { interrupt, load: load.line, address: memory.address(load.value)? })
}

/// Of each stretch of data, the part after the last line that has a `$`.
fn open_tails(memory: &Memory) -> Vec<Range<u32>> {
    let mut tails = Vec::new();
    for stretch in memory.lines.split(|line| line.mnemonic.is_some_and(|mnemonic| mnemonic != Mnemonic::Nop)) {
        let Some(last) = stretch.last() else { continue };
        let mut start = last.end();
        for line in stretch.iter().rev() {
            let is_closed = memory.data(line).is_some_and(may_hold_dollar);
            if is_closed || line.end().saturating_add(PARAGRAPH) <= start {
                break;
            }
            start = line.start;
        }
        tails.extend((start < last.end()).then(|| start..last.end()));
    }
    tails
}

fn may_hold_dollar(data: &[Datum]) -> bool {
    data.iter().any(|datum| match datum {
        Datum::Bytes(bytes) => bytes.contains(&b'$'),
        Datum::Number { value, .. } => value.as_constant().is_none_or(|number| number.to_le_bytes().contains(&b'$')),
        Datum::Wide { bits, .. } => bits.to_le_bytes().contains(&b'$'),
        Datum::Reserved(_) => false,
        Datum::Dup { items, .. } => may_hold_dollar(items),
    })
}

/// Whether a line reads the variable that it names. One that takes its address may write through that later.
fn only_reads(memory: &Memory, index: usize) -> bool {
    match (memory.lines[index].mnemonic, &memory.operands(index)[..]) {
        (Some(Mnemonic::Lea | Mnemonic::Xchg), _) => false,
        (Some(Mnemonic::Cmp), [Operand::Memory(_), _]) | (_, [Operand::Register(_), Operand::Memory(_)]) => true,
        _ => false,
    }
}

fn warning(memory: &Memory, print: &Print, data: usize) -> Problem {
    let text = memory.lines[data].span();
    let problem = codes::UNTERMINATED_DOS_STRING
        .at(memory.lines[print.interrupt].span(), "function 9 prints up to a `$`, and none follows this text")
        .label(text, "DOS will print this, and then whatever lies after it")
        .help("end the text with `'$'`; a zero byte does not stop function 9");
    let is_one_line = memory.next(data).is_none_or(|next| memory.lines[next].mnemonic.is_some());
    let is_quoted = memory.sources.text(text).iter().any(|byte| b"'\"".contains(byte));
    if is_one_line && is_quoted { problem.fix(Span::new(text.end, text.end), ", '$'") } else { problem }
}
