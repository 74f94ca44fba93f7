//! What only some assemblers would write.
//!
//! A marker is a piece of syntax that TASM does not have. Most are beyond doubt. But A86 accepts several things that a
//! beginner writes for TASM by mistake, such as `mov ds, 0`, and those prove nothing in a program with TASM's frame.

use super::statement::{Statement, is_data, is_mnemonic, is_name, is_number, register};
use crate::dialect::is_reserved_by_masm_alone;
use crate::options::Dialect::{self, A86, Emu8086, Masm, Nasm};
use crate::x86::Register;

pub struct Marker {
    /// Those that have it, the likeliest first.
    pub dialects: &'static [Dialect],
    pub may_be_slip: bool,
    /// It is no marker in a program that gives this name a meaning of its own.
    pub unless_defined: Option<String>,
}

impl Marker {
    fn of(dialects: &'static [Dialect]) -> Marker {
        Marker { dialects, may_be_slip: false, unless_defined: None }
    }

    fn or_slip(self) -> Marker {
        Marker { may_be_slip: true, ..self }
    }

    fn word(dialects: &'static [Dialect], word: &str) -> Marker {
        Marker { unless_defined: Some(word.to_owned()), ..Marker::of(dialects) }
    }

    /// The marker that `word` is, if it is among `keywords`.
    fn keyword(dialects: &'static [Dialect], word: &str, keywords: &[&str]) -> Option<Marker> {
        keywords.contains(&word).then(|| Marker::word(dialects, word))
    }
}

/// The markers on one line.
pub fn markers(statement: &Statement) -> impl Iterator<Item = Marker> {
    [nasm, a86, a86_or_slip, emu8086, masm, shared].into_iter().filter_map(|rule| rule(statement))
}

pub fn nasm(statement: &Statement) -> Option<Marker> {
    const PREPROCESSOR: [&str; 12] =
        ["def", "idef", "xdef", "assign", "macro", "imacro", "include", "if", "rep", "undef", "strlen", "error"];
    const DIRECTIVES: [&str; 6] = ["bits", "cpu", "section", "absolute", "istruc", "alignb"];
    const DATA: [&str; 7] = ["times", "resb", "resw", "resd", "resq", "rest", "incbin"];
    let marker = Some(Marker::of(&[Nasm]));
    match statement.words {
        ["%", directive, _, ..] if PREPROCESSOR.iter().any(|start| directive.starts_with(start)) => marker,
        ["[", directive, .., "]"] if is_name(directive) => marker,
        ["endstruc"] => marker,
        ["segment", name, ..] if name.starts_with('.') => marker,
        words if words.contains(&"$$") => marker,
        _ if statement.defined_name().is_some() => None,
        [first, second, rest @ ..] => {
            let is_labelled = is_name(first) && !is_mnemonic(first) && !is_data(first);
            let has_count = rest.first().is_some_and(|third| *third != ",");
            Marker::keyword(&[Nasm], first, &DIRECTIVES)
                .or_else(|| Marker::keyword(&[Nasm], first, &DATA))
                .or_else(|| Marker::keyword(&[Nasm], second, &DATA).filter(|_| is_labelled && has_count))
        }
        _ => None,
    }
}

/// What is usual for NASM and unusual for the rest, though some of them accept it: `byte [bx]`, `<<` and `0b00001111`.
pub fn is_like_nasm(statement: &Statement) -> bool {
    let has_base = |word: &&str| match word.as_bytes() {
        [b'0', b'b', digits @ ..] => digits.len() > 4 && digits.iter().all(|digit| b"01_".contains(digit)),
        word => matches!(word, [b'0', b'h' | b'o' | b'q' | b't' | b'y', b'0'..=b'9', ..]),
    };
    let is_usual = |pair: &[&str]| matches!(pair, ["byte" | "word" | "dword", "["] | ["<", "<"] | [">", ">"]);
    statement.words.windows(2).any(is_usual) || statement.words.iter().any(has_base)
}

fn a86(statement: &Statement) -> Option<Marker> {
    const SIZES: [&str; 3] = ["b", "w", "d"];
    let marker = Some(Marker::of(&[A86]));
    let is_condition = |word: &str| is_mnemonic(&format!("j{word}"));
    match statement.words {
        ["#", "if" | "endif", ..] | [.., "#", "em"] | [_, "struc", "[", ..] | ["struc", "[", ..] => marker,
        ["if", condition, then, ..] if is_condition(condition) && is_mnemonic(then) => marker,
        [jump, .., ">", label] if is_mnemonic(jump) && is_name(label) && statement.words.len() <= 4 => marker,
        [jump, "ret"] if jump.starts_with('j') && is_mnemonic(jump) => Some(Marker::word(&[A86], "ret")),
        [_, "equ", size, "[", ..] => Marker::keyword(&[A86], size, &SIZES),
        _ => statement.operands().into_iter().find_map(|operand| match operand {
            [size, "[", ..] | [_, ":", size, "[", ..] | [.., "]", size] => Marker::keyword(&[A86], size, &SIZES),
            ["offset" | "seg", _] => None,
            [one, other] if is_name(one) && is_name(other) => {
                Marker::keyword(&[A86], one, &SIZES).or_else(|| Marker::keyword(&[A86], other, &SIZES))
            }
            _ => None,
        }),
    }
}

fn a86_or_slip(statement: &Statement) -> Option<Marker> {
    let is_segment = |word: &str| register(word).is_some_and(Register::is_segment);
    let is_marker = match (statement.words.first().copied().unwrap_or_default(), &statement.operands()[..]) {
        ("push" | "pop" | "inc" | "dec", [_, [_, ..], ..]) | ("mov", [_, _, [_, ..], ..]) | ("test", [_]) => true,
        ("mov", [[target], [number]]) if is_segment(target) && is_number(number) => true,
        ("int", [[number]]) if number.len() == 3 && number.starts_with('0') && !number.starts_with("00") => {
            number.bytes().all(|digit| digit.is_ascii_hexdigit())
        }
        _ => statement.words.iter().any(|word| is_hex_by_its_zero(word)),
    };
    is_marker.then_some(Marker::of(&[A86]).or_slip())
}

/// `0FF`, but not `010` or `0101b`, which are numbers to the others too.
fn is_hex_by_its_zero(word: &str) -> bool {
    let is_decimal = word.strip_suffix('d').unwrap_or(word).bytes().all(|digit| digit.is_ascii_digit());
    let is_binary = word.strip_suffix('b').is_some_and(|digits| digits.bytes().all(|digit| b"01".contains(&digit)));
    let has_prefix = word.len() > 4 && word.starts_with("0b");
    word.starts_with('0')
        && word.bytes().all(|digit| digit.is_ascii_hexdigit())
        && !(is_decimal || is_binary || has_prefix)
}

/// Under `.RADIX 16`, `4B` and `0AD` are numbers to MASM 6. To TASM their last letters still name a base.
pub fn final_digit(statement: &Statement) -> Option<Marker> {
    let needs_digit = |word: &&str| {
        let is_beyond =
            |letter, radix| word.strip_suffix(letter).is_some_and(|it| !it.chars().all(|c| c.is_digit(radix)));
        is_number(word)
            && word.bytes().all(|digit| digit.is_ascii_hexdigit())
            && (is_beyond('b', 2) || is_beyond('d', 10))
    };
    statement.words.iter().any(needs_digit).then_some(Marker::of(&[Masm]))
}

fn emu8086(statement: &Statement) -> Option<Marker> {
    let is_marker = match statement.words {
        ["#", _, "=", ..] | ["#", _, "#"] => true,
        ["name", name] => name.starts_with(['"', '\'']),
        ["include", name @ ..] => name.concat().contains("emu8086.inc"),
        _ => statement.operands().iter().any(|operand| matches!(operand, ["b" | "w", ".", ..])),
    };
    is_marker.then_some(Marker::of(&[Emu8086]))
}

fn masm(statement: &Statement) -> Option<Marker> {
    let is_type = |word: &str| matches!(word, "byte" | "word" | "dword" | "fword" | "qword" | "tbyte");
    let is_item = |word: &str| !matches!(word, "ptr" | "[" | ",");
    let is_variable = |name: &str| is_name(name) && !is_mnemonic(name) && !is_data(name) && name != "label";
    let marker = Some(Marker::of(&[Masm]));
    match statement.words {
        [":", ..] if !statement.labels.is_empty() => marker,
        ["exitm", "<", ..] => marker,
        [ty, item, ..] if is_type(ty) && is_item(item) => marker,
        [name, ty, item, ..] if is_type(ty) && is_item(item) && is_variable(name) => marker,
        ["extern", .., ":", ty] if is_type(ty) || matches!(*ty, "near" | "far" | "proc" | "abs") => marker,
        // NASM has this one too, and a word alone on its line may be a label that lacks its colon.
        ["extern", ..] | ["repeat" | "echo" | "for"] => None,
        words => {
            let word = words.iter().find(|word| matches!(**word, "@f" | "@b") || is_reserved_by_masm_alone(word))?;
            Some(Marker::word(&[Masm], word))
        }
    }
}

/// What several dialects have, and the others lack.
fn shared(statement: &Statement) -> Option<Marker> {
    let is_grouped_binary = |word: &&str| is_number(word) && word.contains('_') && word.ends_with('b');
    match statement.words {
        ["use16" | "use32"] => Some(Marker::of(&[Nasm, A86])),
        words if words.iter().any(is_grouped_binary) => Some(Marker::of(&[Nasm, Emu8086, A86])),
        words if words.iter().any(|word| word.starts_with("0x")) => Some(Marker::of(&[Nasm, Emu8086])),
        _ => None,
    }
}
