//! Finds the lines that two dialects both accept and understand differently.
//!
//! Their bytes cannot be compared, since each has its own encodings, jump sizes and layout. What can be is what each
//! handed to the encoder for a line: whether an operand is memory, of which size and in which segment. Numbers and
//! strings may be used far from where they are written, so those are judged by their spelling.

use rustc_hash::FxHashMap;

use super::statement::{Statement, is_data, is_mnemonic, line_around};
use crate::lex::unquote;
use crate::options::Dialect;
use crate::pipeline::Build;
use crate::program::Content;
use crate::source::{FileId, Sources, Span};
use crate::x86::{Instruction, Memory, Operand, Register};

pub struct Difference {
    pub span: Span,
    /// The chosen one, and its rival.
    pub dialects: [Dialect; 2],
    /// What each of them does, as words to follow its name.
    pub readings: [String; 2],
}

/// The lines whose operands the two builds take differently.
pub fn in_operands(chosen: &Build, rival: &Build, sources: &Sources) -> Vec<Difference> {
    let mut theirs = FxHashMap::default();
    for (span, instruction) in instructions(rival) {
        theirs.entry(line_of(sources, span)).or_insert(instruction);
    }
    let differences = instructions(chosen).filter_map(|(span, ours)| {
        let theirs = theirs.remove(&line_of(sources, span)).filter(|theirs| theirs.mnemonic == ours.mnemonic)?;
        let readings = ours.operands.iter().zip(&theirs.operands).find_map(|(ours, theirs)| compare(ours, theirs))?;
        Some(Difference { span, dialects: [chosen.dialect, rival.dialect], readings })
    });
    differences.collect()
}

/// The numbers and strings to which the two dialects give different values.
pub fn in_literals(dialects: [Dialect; 2], literals: &[Literal], sources: &Sources) -> Vec<Difference> {
    let differences = literals.iter().filter_map(|literal| {
        let values = dialects.map(|dialect| literal.value_in(dialect));
        let reading = |value| format!("takes `{}` for {value} ({value:X}h)", sources.quote(literal.span));
        (values[0] != values[1]).then(|| Difference { span: literal.span, dialects, readings: values.map(reading) })
    });
    differences.collect()
}

pub fn first(differences: Vec<Difference>, sources: &Sources) -> Option<Difference> {
    differences.into_iter().min_by_key(|difference| position(sources, difference.span))
}

fn instructions(build: &Build) -> impl Iterator<Item = (Span, Instruction)> {
    build.program.record.items.iter().filter_map(|item| match item.content {
        Content::Instruction(id) => Some((item.span, build.program.record.instruction(id).0)),
        _ => None,
    })
}

/// Where a span was written. Unlike the span, this is the same in every attempt.
fn position(sources: &Sources, span: Span) -> (u32, u32) {
    let (FileId(file), offset) = sources.written_at(span);
    (file, offset)
}

/// The position of the start of a span's line.
fn line_of(sources: &Sources, span: Span) -> (u32, u32) {
    position(sources, line_around(sources, span))
}

fn compare(ours: &Operand, theirs: &Operand) -> Option<[String; 2]> {
    let as_memory = || "uses the memory at this address".to_owned();
    let as_number = || "uses the address itself as a number".to_owned();
    match (ours, theirs) {
        (Operand::Memory(_), Operand::Immediate(_)) => Some([as_memory(), as_number()]),
        (Operand::Immediate(_), Operand::Memory(_)) => Some([as_number(), as_memory()]),
        (Operand::Memory(ours), Operand::Memory(theirs)) => {
            let segments = [ours, theirs].map(segment_of);
            match (ours.size, theirs.size) {
                (Some(one), Some(other)) if one != other => {
                    Some([one, other].map(|size| format!("takes the memory to be {} bits wide", 8 * size.bytes())))
                }
                _ if segments[0] != segments[1] => Some(
                    segments.map(|segment| format!("reaches the memory through {}", segment.name().to_uppercase())),
                ),
                _ => None,
            }
        }
        _ => None,
    }
}

fn segment_of(memory: &Memory) -> Register {
    let is_stack = |register| matches!(register, Some(Register::Bp | Register::Ebp | Register::Esp));
    memory.segment.unwrap_or(if is_stack(memory.base) || is_stack(memory.index) { Register::Ss } else { Register::Ds })
}

/// A number or a string to which one dialect gives another value than the rest do.
pub struct Literal {
    span: Span,
    odd_one: Dialect,
    odd_value: u64,
    value: u64,
}

impl Literal {
    /// Adds those of a statement, if they are the first of their kind.
    pub fn collect(statement: &Statement, sources: &Sources, literals: &mut Vec<Literal>) {
        let data = statement.words.iter().take(2).copied().find(|word| is_data(word));
        let takes_numbers = data.is_some()
            || statement.words.first().is_some_and(|first| is_mnemonic(first) || *first == "org")
            || matches!(statement.words, [_, "equ" | "=", ..]);
        for word in statement.words.iter().filter(|_| takes_numbers) {
            let span = statement.span_of(word);
            let literal = match word.as_bytes() {
                [b'0', ..] => Literal::with_leading_zero(word, span, data.is_some()),
                [b'"' | b'\'', ..] if data != Some("db") => Literal::of_two_characters(sources.text(span), span),
                _ => None,
            };
            let is_first = |new: &Literal| literals.iter().all(|old| old.odd_one != new.odd_one);
            literals.extend(literal.filter(|new| new.value != new.odd_value && is_first(new)));
        }
    }

    /// To A86 it is hexadecimal, with any final `b` or `d` as a digit, unless it is too long for an instruction's word.
    fn with_leading_zero(word: &str, span: Span, is_data: bool) -> Option<Literal> {
        let word = word.replace('_', "");
        let hex = u64::from_str_radix(&word, 16).ok()?;
        let value = match word.strip_suffix('b') {
            Some(_) if hex > 0xFFFF && !is_data => return None,
            Some(digits) => u64::from_str_radix(digits, 2).ok()?,
            None => word.strip_suffix('d').unwrap_or(&word).parse().ok()?,
        };
        Some(Literal { span, odd_one: Dialect::A86, odd_value: hex, value })
    }

    /// NASM puts the first character in the low byte.
    fn of_two_characters(string: &[u8], span: Span) -> Option<Literal> {
        let pair: [u8; 2] = unquote(string).0.as_ref().try_into().ok()?;
        let (odd_value, value) = (u16::from_le_bytes(pair).into(), u16::from_be_bytes(pair).into());
        Some(Literal { span, odd_one: Dialect::Nasm, odd_value, value })
    }

    fn value_in(&self, dialect: Dialect) -> u64 {
        if dialect == self.odd_one { self.odd_value } else { self.value }
    }
}
