//! `falls-into-data` and `missing-exit`: the processor does not know where the code stops, and runs whatever is next.

use super::flow::{Flow, is_near_return, is_return};
use super::memory::Memory;
use super::text::words;
use crate::diagnostic::{Problem, codes};
use crate::program::{Datum, Fill, Format};
use crate::x86::Mnemonic::{Call, Pop, Push};

const EXIT: &str = "return to DOS with\n    mov ax, 4C00h\n    int 21h";

pub fn check(memory: &Memory, format: Format) -> Vec<Problem> {
    let Some(entry) = memory.entry() else { return Vec::new() };
    let Some(last_code) = memory.lines.iter().rposition(|line| line.mnemonic.is_some()) else { return Vec::new() };
    if memory.lines[entry].mnemonic.is_none() {
        // A raw binary may well start with a header.
        let is_fault = format != Format::Bin && is_variable(memory, entry);
        return is_fault.then(|| starts_in_data(memory, entry)).into_iter().collect();
    }
    let is_code = |index: usize| memory.lines.get(index).is_some_and(|line| line.mnemonic.is_some());
    let is_loose_end = |&index: &usize| is_code(index) && !is_code(index + 1) && memory.goes_on(index);
    let loose_ends: Vec<usize> = (0..memory.lines.len()).filter(is_loose_end).collect();
    let may_return = format == Format::Exe && memory.lines.iter().any(|line| line.mnemonic.is_some_and(is_return));
    if loose_ends.is_empty() && !may_return {
        return Vec::new();
    }
    let flow = Flow::new(memory);
    let reached = flow.reached(entry);
    let run_over = loose_ends.into_iter().filter(|&index| reached[index] && flow.goes_on(index));
    let mut warnings: Vec<Problem> =
        run_over.filter_map(|index| runs_on(memory, index, index == last_code, format)).collect();
    if may_return {
        warnings.extend(returns_from_entry(memory, &flow.outermost(entry)));
    }
    warnings
}

fn starts_in_data(memory: &Memory, data: usize) -> Problem {
    codes::FALLS_INTO_DATA
        .at(memory.lines[data].span(), "the program starts here, so the processor will run this data as instructions")
        .help("move the data below the program's last instruction, or put a `jmp` over it")
}

fn runs_on(memory: &Memory, index: usize, is_last: bool, format: Format) -> Option<Problem> {
    let line = memory.lines[index];
    let segment = line.item.spot.segment;
    match memory.next(index).filter(|&next| memory.lines[next].item.spot.segment == segment) {
        // A procedure can read the data after its call, and return beyond it.
        Some(data) if line.mnemonic != Some(Call) && is_variable(memory, data) => {
            let problem = codes::FALLS_INTO_DATA
                .at(memory.lines[data].span(), "the processor will run this data as instructions")
                .label(line.span(), "after this it goes straight on");
            Some(problem.help(match (is_last, format) {
                (true, Format::Bin) => "end the code with a jump, such as `jmp $`".to_owned(),
                (true, _) => format!("above the data, {EXIT}"),
                _ => "end the code above it with a `jmp` or a `ret`, or move the data out of the way".to_owned(),
            }))
        }
        None if format != Format::Bin
            && line.item.offset.saturating_add(line.item.size) == memory.program.segment(segment).size() =>
        {
            let problem =
                codes::MISSING_EXIT.at(line.span(), "the code ends here, and the processor will run on past it");
            Some(problem.help("the end of the source does not stop a program").help(EXIT))
        }
        _ => None,
    }
}

/// Whether data is meant as data, and is not an instruction that was written by hand.
fn is_variable(memory: &Memory, index: usize) -> bool {
    let line = memory.lines[index];
    let Some(data) = memory.data(&line) else { return false };
    let text = memory.with_margin(line.span());
    let is_directive =
        |word: &&[u8]| matches!(word, [b'd' | b'D', size] if b"bwdqt".contains(&size.to_ascii_lowercase()));
    let has_name =
        words(text).next().is_some_and(|first| !is_directive(&first) && !first.eq_ignore_ascii_case(b"times"));
    // Opcodes are written in hexadecimal, and seldom have a name.
    let first_value = words(text).skip(1).skip_while(|word| !is_directive(word)).nth(1);
    let is_decimal = first_value.is_some_and(|word| word.iter().all(u8::is_ascii_digit));
    let is_mentioned = || !memory.mentions_of(line.start..line.start.saturating_add(1)).is_empty();
    match data.first() {
        Some(Datum::Dup { items, .. }) if is_filled_with_nops(items) => false,
        Some(Datum::Dup { .. } | Datum::Reserved(_)) => has_name || is_mentioned(),
        _ if text.iter().any(|byte| b"'\"".contains(byte)) => has_name || is_mentioned(),
        _ => (has_name && is_decimal) || is_mentioned(),
    }
}

fn is_filled_with_nops(items: &[Datum]) -> bool {
    match items {
        [Datum::Number { value, .. }] => value.number as u8 == Fill::NOP,
        [Datum::Bytes(bytes)] => bytes == &[Fill::NOP],
        _ => false,
    }
}

/// Nothing called an .EXE, so its stack holds no address to return to unless the program has pushed one.
fn returns_from_entry(memory: &Memory, outermost: &[bool]) -> Option<Problem> {
    let (mut pushed, mut has_pushed_any) = (0_usize, false);
    let is_stray = |&index: &usize| {
        match memory.lines[index].mnemonic {
            Some(Push) => (pushed, has_pushed_any) = (pushed + 1, true),
            Some(Pop) => pushed = pushed.saturating_sub(1),
            // One word is an address to jump to. Two are the far address of the PSP, and a near RET takes only half.
            Some(mnemonic) if is_near_return(mnemonic) => return pushed != 1,
            Some(mnemonic) if is_return(mnemonic) => return !has_pushed_any,
            _ => {}
        }
        false
    };
    let index = (0..outermost.len()).filter(|&index| outermost[index]).find(is_stray)?;
    let problem = codes::MISSING_EXIT.at(memory.lines[index].span(), "this RET has no CALL to return to");
    let problem = problem.help("the program gets here straight from its start, and a plain RET ends only a .COM");
    Some(problem.help(if pushed == 2 { "to return to an address pushed with its segment, write RETF" } else { EXIT }))
}
