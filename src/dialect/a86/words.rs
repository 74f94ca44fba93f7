//! The words that A86 reserves, and those that A386 adds to them.

use super::operator::Operator;
use super::terminals::Terminal;
use crate::lex;
use crate::x86::{Cpu, Mnemonic, Prefix, Register, Size, Width};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    /// Free for the program to define.
    Name,
    Register(Register),
    Mnemonic(Mnemonic),
    Prefix(Option<Prefix>),
    Data(Size),
    Mark(Mark),
    Builtin(Builtin),
    Operator(Operator),
    Section(Section),
    Use(Width),
    Verbatim(Verbatim),
    Directive(Directive),
    /// PARA, COMMON and the like, which matter only in an object file.
    Attribute,
}

/// Something that says how a whole operand is meant, wherever in the operand it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Size(Size),
    Override(Register),
    Far,
    Near,
    Short,
    Long,
    /// PTR, a dot or ABS, which say nothing.
    Blank,
}

/// An operand that needs no definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Here,
    Zero,
    End,
    Segment,
    Return(Return),
    /// An index into [`REAL_CONSTANTS`].
    Real(u8),
    /// A reserved word that the program tries to define. The error is given there.
    Misnamed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Return {
    Near,
    Far,
    Interrupt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Code,
    Data,
    Stack,
}

/// The start of a statement whose rest is plain text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verbatim {
    Comment,
    Include,
    Conditional,
    Repeat,
    /// A line that means something only to other assemblers.
    Ignored,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    At,
    Dup,
    End,
    Endp,
    Ends,
    Equ,
    Extrn,
    Group,
    If,
    Label,
    Macro,
    Name,
    Org,
    Proc,
    Public,
    Radix,
    Segment,
    Struc,
}

/// Their names and their 80 bits, as the coprocessor loads them.
pub const REAL_CONSTANTS: [(&str, u128); 5] = [
    ("pi", 0x4000_C90F_DAA2_2168_C235),
    ("l2t", 0x4000_D49A_784B_CD1B_8AFE),
    ("l2e", 0x3FFF_B8AA_3B29_5C17_F0BC),
    ("lg2", 0x3FFD_9A20_9A84_FBCF_F799),
    ("ln2", 0x3FFE_B172_17F7_D1CF_79AC),
];

/// The directives that a misspelt word is compared with.
pub const COMMON_DIRECTIVES: [&str; 11] =
    ["org", "equ", "even", "radix", "include", "segment", "struc", "ends", "proc", "endp", "macro"];

#[derive(Clone, Copy)]
pub struct Keyword {
    pub word: Word,
    /// To A86 itself such a word is an ordinary name.
    pub is_a386: bool,
}

impl lex::Keyword for Keyword {
    fn classify(lower_case: &[u8]) -> Keyword {
        let text = str::from_utf8(lower_case).unwrap_or_default();
        let (word, is_a386) = if let Some(register) = Register::from_name(lower_case) {
            (Word::Register(register), register.cpu() >= Cpu::I386)
        } else if let Some(mnemonic) = Mnemonic::from_name(lower_case) {
            (Word::Mnemonic(mnemonic), !is_known_to_a86(mnemonic))
        } else if let Some(word) = a386_word(text) {
            (word, true)
        } else {
            (a86_word(text), false)
        };
        Keyword { word, is_a386 }
    }
}

fn is_known_to_a86(mnemonic: Mnemonic) -> bool {
    use Mnemonic::*;
    let states_width = matches!(mnemonic, Pushw | Pushaw | Popaw | Pushfw | Popfw | Enterw | Leavew | Iretw)
        || matches!(mnemonic, Loopw | Loopwe | Loopwne | Retw | Retfw);
    mnemonic.is_fpu() || (mnemonic.cpu() <= Cpu::I286 && !states_width && !matches!(mnemonic, Esc | Int3 | Salc))
}

fn a386_word(text: &str) -> Option<Word> {
    Some(match text {
        "p" => Word::Mark(Mark::Size(Size::Fword)),
        "dp" => Word::Data(Size::Fword),
        "use16" => Word::Use(Width::Bits16),
        "use32" | "flat" => Word::Use(Width::Bits32),
        "a2" => Word::Prefix(Some(Prefix::AddressSize(Width::Bits16))),
        "a4" => Word::Prefix(Some(Prefix::AddressSize(Width::Bits32))),
        "o2" => Word::Prefix(Some(Prefix::OperandSize(Width::Bits16))),
        "o4" => Word::Prefix(Some(Prefix::OperandSize(Width::Bits32))),
        "cmpx8" => Word::Mnemonic(Mnemonic::Cmpxchg8b),
        _ => return None,
    })
}

fn a86_word(text: &str) -> Word {
    if let Some(operator) = Operator::named(text) {
        return Word::Operator(operator);
    }
    if let Some(index) = REAL_CONSTANTS.iter().position(|&(name, _)| name == text) {
        return Word::Builtin(Builtin::Real(index as u8));
    }
    match text {
        "rep" | "repe" | "repz" => Word::Prefix(Some(Prefix::Rep)),
        "repne" | "repnz" => Word::Prefix(Some(Prefix::Repne)),
        "lock" => Word::Prefix(Some(Prefix::Lock)),
        "nil" => Word::Prefix(None),
        "db" => Word::Data(Size::Byte),
        "dw" => Word::Data(Size::Word),
        "dd" => Word::Data(Size::Dword),
        "dq" => Word::Data(Size::Qword),
        "dt" => Word::Data(Size::Tbyte),
        "b" | "byte" => Word::Mark(Mark::Size(Size::Byte)),
        "w" | "word" => Word::Mark(Mark::Size(Size::Word)),
        "d" | "dword" => Word::Mark(Mark::Size(Size::Dword)),
        "q" | "qword" => Word::Mark(Mark::Size(Size::Qword)),
        "t" | "tbyte" => Word::Mark(Mark::Size(Size::Tbyte)),
        "f" | "far" => Word::Mark(Mark::Far),
        "near" => Word::Mark(Mark::Near),
        "short" => Word::Mark(Mark::Short),
        "long" => Word::Mark(Mark::Long),
        "ptr" | "abs" => Word::Mark(Mark::Blank),
        "$" | "this" => Word::Builtin(Builtin::Here),
        "?" | "st" => Word::Builtin(Builtin::Zero),
        "code" => Word::Section(Section::Code),
        "data" => Word::Section(Section::Data),
        "stack" => Word::Section(Section::Stack),
        "para" | "common" | "memory" | "elseif" => Word::Attribute,
        "comment" => Word::Verbatim(Verbatim::Comment),
        "include" => Word::Verbatim(Verbatim::Include),
        "rept" => Word::Verbatim(Verbatim::Repeat),
        "assume" | "title" | "subttl" | "page" | "endm" | "endif" => Word::Verbatim(Verbatim::Ignored),
        _ => directive(text).map_or(Word::Name, Word::Directive),
    }
}

fn directive(text: &str) -> Option<Directive> {
    Some(match text {
        "at" => Directive::At,
        "dup" => Directive::Dup,
        "end" => Directive::End,
        "endp" => Directive::Endp,
        "ends" => Directive::Ends,
        "equ" => Directive::Equ,
        "extrn" => Directive::Extrn,
        "group" => Directive::Group,
        "if" => Directive::If,
        "label" => Directive::Label,
        "macro" => Directive::Macro,
        "name" => Directive::Name,
        "org" => Directive::Org,
        "proc" => Directive::Proc,
        "public" => Directive::Public,
        "radix" | ".radix" => Directive::Radix,
        "segment" => Directive::Segment,
        "struc" => Directive::Struc,
        _ => return None,
    })
}

impl Word {
    /// Whether it gives a meaning to the name before it.
    pub fn defines(self) -> bool {
        use Directive::*;
        matches!(self, Word::Data(_) | Word::Directive(Equ | Label | Proc | Struc | Macro | Segment))
    }

    /// The word as it is read where a statement may begin.
    pub fn in_statement(self) -> Terminal {
        match self {
            Word::Register(register) if register.is_segment() => Terminal::Prefix(Some(Prefix::Segment(register))),
            Word::Mnemonic(mnemonic) => Terminal::Mnemonic(mnemonic),
            Word::Prefix(prefix) => Terminal::Prefix(prefix),
            Word::Data(size) => Terminal::Data(size),
            Word::Section(section) => Terminal::Section(section),
            Word::Use(width) => Terminal::Use(width),
            Word::Verbatim(verbatim) => Terminal::Verbatim(verbatim),
            Word::Operator(Operator::Even) => Terminal::Even,
            Word::Directive(directive) => match directive {
                Directive::End | Directive::Name | Directive::Public => Terminal::Verbatim(Verbatim::Ignored),
                Directive::Endp => Terminal::Endp,
                Directive::Ends => Terminal::Ends,
                Directive::Equ => Terminal::Equate(false),
                Directive::Extrn => Terminal::Extrn,
                Directive::Group => Terminal::Group,
                Directive::Label => Terminal::Label,
                Directive::Macro => Terminal::Macro,
                Directive::Org => Terminal::Org,
                Directive::Proc => Terminal::Proc,
                Directive::Radix => Terminal::Radix,
                Directive::Segment => Terminal::Segment,
                Directive::Struc => Terminal::Struc,
                Directive::At | Directive::Dup | Directive::If => Terminal::Misplaced,
            },
            _ => Terminal::Misplaced,
        }
    }

    /// The word as it is read in an operand, where AND is an operator and RET an address.
    pub fn in_operand(self) -> Terminal {
        match self {
            Word::Register(register) => Terminal::Register(register),
            Word::Mark(mark) => Terminal::Mark(mark),
            Word::Builtin(builtin) => Terminal::Builtin(builtin),
            Word::Operator(operator) => operator.terminal(),
            Word::Section(_) => Terminal::Builtin(Builtin::Segment),
            Word::Directive(Directive::End) => Terminal::Builtin(Builtin::End),
            Word::Directive(Directive::Dup) => Terminal::Dup,
            Word::Mnemonic(mnemonic) => match mnemonic {
                Mnemonic::And => Operator::And.terminal(),
                Mnemonic::Or => Operator::Or.terminal(),
                Mnemonic::Xor => Operator::Xor.terminal(),
                Mnemonic::Not => Operator::Not.terminal(),
                Mnemonic::Shl => Operator::Shl.terminal(),
                Mnemonic::Shr => Operator::Shr.terminal(),
                Mnemonic::Int => Terminal::Int,
                Mnemonic::Ret => Terminal::Builtin(Builtin::Return(Return::Near)),
                Mnemonic::Retf => Terminal::Builtin(Builtin::Return(Return::Far)),
                Mnemonic::Iret => Terminal::Builtin(Builtin::Return(Return::Interrupt)),
                _ => Terminal::Misplaced,
            },
            _ => Terminal::Misplaced,
        }
    }
}
