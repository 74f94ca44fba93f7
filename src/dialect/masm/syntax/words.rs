//! The reserved words, and which of the family's four ways of reading knows each.
//!
//! A word can mean one thing at the head of a statement and another among its operands: `shl` is an instruction and an
//! operator. So each has two meanings, and its place chooses between them.

use super::{Binary, Directive, Unary, directives};
use crate::dialect::masm::expression::{Type, TypeKind};
use crate::lex::Keyword;
use crate::x86::{Mnemonic, Prefix, Register};

/// A set of ways of reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Modes(u8);

impl Modes {
    /// TASM, when it is not in Ideal mode.
    pub const TASM: Modes = Modes(1);
    pub const IDEAL: Modes = Modes(2);
    pub const MASM: Modes = Modes(4);
    pub const EMU8086: Modes = Modes(8);
    pub const BORLAND: Modes = Modes::TASM.and(Modes::IDEAL);
    /// Where a directive may start with a dot.
    pub const DOTTED: Modes = Modes::TASM.and(Modes::MASM).and(Modes::EMU8086);
    pub const ALL: Modes = Modes::DOTTED.and(Modes::IDEAL);

    pub const fn and(self, other: Modes) -> Modes {
        Modes(self.0 | other.0)
    }

    #[inline]
    pub fn includes(self, mode: Modes) -> bool {
        self.0 & mode.0 != 0
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Word {
    head: (Head, Modes),
    role: (Role, Modes),
}

/// What a word means where a statement starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Head {
    None,
    Mnemonic(Mnemonic),
    Prefix(Prefix),
    Directive(Directive),
}

/// What a word means among operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    None,
    Register(Register),
    Type(Type),
    Unary(Unary),
    Binary(Binary),
    Dup,
    Here,
    Unset,
}

/// How a high-level language passes arguments and names procedures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    None = 0,
    C = 1,
    Syscall = 2,
    Stdcall = 3,
    Pascal = 4,
    Fortran = 5,
    Basic = 6,
    Prolog = 7,
    Cpp = 8,
}

impl Word {
    #[inline]
    pub fn head(self, mode: Modes) -> Head {
        if self.head.1.includes(mode) { self.head.0 } else { Head::None }
    }

    #[inline]
    pub fn role(self, mode: Modes) -> Role {
        if self.role.1.includes(mode) { self.role.0 } else { Role::None }
    }
}

impl Keyword for Word {
    fn classify(lower_case: &[u8]) -> Word {
        // No reserved word is longer, has an underscore, or starts like a local name. That spares most names the search.
        let may_be_reserved = lower_case.len() <= 13
            && !matches!(lower_case, [b'?', b'?', ..] | [b'@', _, ..])
            && lower_case.iter().all(|&byte| byte != b'_');
        match may_be_reserved.then(|| str::from_utf8(lower_case).ok()).flatten() {
            Some(word) => Word { head: head_of(word), role: role_of(word) },
            None => Word { head: (Head::None, Modes::ALL), role: (Role::None, Modes::ALL) },
        }
    }
}

fn head_of(word: &str) -> (Head, Modes) {
    let segment = |register| (Head::Prefix(Prefix::Segment(register)), Modes::BORLAND);
    match word {
        "lock" => (Head::Prefix(Prefix::Lock), Modes::ALL),
        "rep" | "repe" | "repz" => (Head::Prefix(Prefix::Rep), Modes::ALL),
        "repne" | "repnz" => (Head::Prefix(Prefix::Repne), Modes::ALL),
        "segcs" => segment(Register::Cs),
        "segds" => segment(Register::Ds),
        "seges" => segment(Register::Es),
        "segss" => segment(Register::Ss),
        "segfs" => segment(Register::Fs),
        "seggs" => segment(Register::Gs),
        // These have no exit code before them.
        "iretf" => (Head::Mnemonic(Mnemonic::Iret), Modes::MASM),
        "iretdf" => (Head::Mnemonic(Mnemonic::Iretd), Modes::MASM),
        // Only NASM has names for these.
        "int1" | "int3" | "icebp" | "salc" | "retw" | "retd" | "retnw" | "retnd" | "retfw" | "retfd" => {
            (Head::None, Modes::ALL)
        }
        _ => match (Mnemonic::from_name(word.as_bytes()), directives::named(word)) {
            (Some(mnemonic), _) => (Head::Mnemonic(mnemonic), Modes::ALL),
            (_, Some((directive, modes))) => (Head::Directive(directive), modes),
            _ => (Head::None, Modes::ALL),
        },
    }
}

fn role_of(word: &str) -> (Role, Modes) {
    let sized = |kind, size| Role::Type(Type { kind, size });
    let in_masm = match word {
        "sbyte" => sized(TypeKind::Signed, 1),
        "sword" => sized(TypeKind::Signed, 2),
        "sdword" => sized(TypeKind::Signed, 4),
        "real4" => sized(TypeKind::Real, 4),
        "real8" => sized(TypeKind::Real, 8),
        "real10" => sized(TypeKind::Real, 10),
        "sizeof" => Role::Unary(Unary::SizeOf),
        "lengthof" => Role::Unary(Unary::LengthOf),
        "highword" => Role::Unary(Unary::HighWord),
        "lowword" => Role::Unary(Unary::LowWord),
        "lroffset" => Role::Unary(Unary::Offset),
        "opattr" => Role::Unary(Unary::Attributes),
        _ => Role::None,
    };
    let in_borland = match word {
        "pword" => Role::Type(Type::data(6)),
        "unknown" => Role::Type(Type::NONE),
        "codeptr" => sized(TypeKind::CodePointer, 0),
        "dataptr" => sized(TypeKind::DataPointer, 0),
        "small" => Role::Unary(Unary::Small),
        "large" => Role::Unary(Unary::Large),
        "symtype" => Role::Unary(Unary::Attributes),
        _ => Role::None,
    };
    match (in_masm, in_borland) {
        _ if matches!(word, "fs" | "gs") => (common_role(word), Modes::BORLAND.and(Modes::MASM)),
        (Role::None, Role::None) => (common_role(word), Modes::ALL),
        (role, Role::None) => (role, Modes::MASM),
        (_, role) => (role, Modes::BORLAND),
    }
}

fn common_role(word: &str) -> Role {
    match word {
        "$" => Role::Here,
        "?" => Role::Unset,
        "dup" => Role::Dup,
        "st" => Role::Register(Register::St0),
        "byte" => Role::Type(Type::data(1)),
        "word" => Role::Type(Type::data(2)),
        "dword" => Role::Type(Type::data(4)),
        "fword" => Role::Type(Type::data(6)),
        "qword" => Role::Type(Type::data(8)),
        "tbyte" => Role::Type(Type::data(10)),
        "near" => Role::Type(Type::NEAR),
        "far" => Role::Type(Type::FAR),
        "proc" => Role::Type(Type { kind: TypeKind::Procedure, size: 0 }),
        "not" => Role::Unary(Unary::Not),
        "high" => Role::Unary(Unary::High),
        "low" => Role::Unary(Unary::Low),
        "offset" => Role::Unary(Unary::Offset),
        "seg" => Role::Unary(Unary::Seg),
        "this" => Role::Unary(Unary::This),
        "type" => Role::Unary(Unary::Type),
        "size" => Role::Unary(Unary::Size),
        "length" => Role::Unary(Unary::Length),
        "width" => Role::Unary(Unary::Width),
        "mask" => Role::Unary(Unary::Mask),
        "short" => Role::Unary(Unary::Short),
        ".type" => Role::Unary(Unary::Attributes),
        "ptr" => Role::Binary(Binary::Ptr),
        "mod" => Role::Binary(Binary::Modulo),
        "shl" => Role::Binary(Binary::ShiftLeft),
        "shr" => Role::Binary(Binary::ShiftRight),
        "and" => Role::Binary(Binary::And),
        "or" => Role::Binary(Binary::Or),
        "xor" => Role::Binary(Binary::Xor),
        "eq" => Role::Binary(Binary::Equal),
        "ne" => Role::Binary(Binary::NotEqual),
        "lt" => Role::Binary(Binary::Less),
        "le" => Role::Binary(Binary::LessOrEqual),
        "gt" => Role::Binary(Binary::Greater),
        "ge" => Role::Binary(Binary::GreaterOrEqual),
        _ => Register::from_name(word.as_bytes()).map_or(Role::None, Role::Register),
    }
}

impl Language {
    pub fn named(lower_case: &str) -> Option<Language> {
        Some(match lower_case {
            "nolanguage" => Language::None,
            "c" => Language::C,
            "cpp" => Language::Cpp,
            "syscall" => Language::Syscall,
            "stdcall" => Language::Stdcall,
            "pascal" => Language::Pascal,
            "fortran" => Language::Fortran,
            "basic" => Language::Basic,
            "prolog" => Language::Prolog,
            _ => return None,
        })
    }

    /// Whether the first argument is pushed last, and so lies lowest.
    pub fn pushes_backward(self) -> bool {
        !matches!(self, Language::Pascal | Language::Fortran | Language::Basic)
    }

    /// Whether RET takes the arguments off the stack. Otherwise the caller does.
    pub fn callee_cleans_up(self) -> bool {
        !self.pushes_backward() || self == Language::Stdcall
    }

    pub fn has_underscore(self) -> bool {
        matches!(self, Language::C | Language::Cpp | Language::Stdcall)
    }
}

/// Whether MASM 6 reserves the word and TASM does not.
pub fn is_reserved_by_masm_alone(lower_case: &str) -> bool {
    let word = Word::classify(lower_case.as_bytes());
    let is_reserved = |mode| word.head(mode) != Head::None || word.role(mode) != Role::None;
    is_reserved(Modes::MASM) && !is_reserved(Modes::TASM)
}
