//! What a word means to NASM before the program has defined anything.

use super::preprocess::Builtin;
use super::syntax::Unary;
use crate::lex;
use crate::x86::{Mnemonic, Prefix, Register, Size, Width};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    None,
    Register(Register),
    Mnemonic(Mnemonic),
    Prefix(Prefix),
    Modifier(Modifier),
    /// DB and its kin, with the bytes in one item.
    Define(u8),
    Directive(Directive),
    Padding(Padding),
    Setting(Setting),
    Unary(Unary),
    Times,
    Dup,
    /// `$`, `$$` and `?`.
    Here,
    SectionStart,
    Question,
    /// `$1F` is a number, and `$ax` is the name `ax`.
    Hexadecimal,
    Escaped,
    /// Infinity, or one of the two values that are not numbers.
    SpecialReal,
    Builtin(Builtin),
    /// What ea86 knows of only in order to refuse it clearly.
    Register64,
    ObjectOperator,
    OtherPrefix,
}

/// A word that stands before an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modifier {
    Size(Size),
    Short,
    Near,
    Far,
    Strict,
    To,
    NoSplit,
    /// ABS and REL, which matter only in 64-bit code.
    Idle,
}

/// A directive that takes operands, as an instruction does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    Equ,
    /// RESB and its kin, with the bytes in one item.
    Reserve(u8),
    Incbin,
    Org,
    Bits,
    Use(u8),
    Absolute,
    Struc,
    EndStruc,
    Istruc,
    Iend,
    /// `__SECT__`, which goes back to the last section that was named without brackets.
    Resume,
}

/// A directive that pads to a place, and may be followed by a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Padding {
    Align,
    AlignB,
    At,
}

/// A directive that is followed by words of its own, which are not operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Section,
    SectAlign,
    Cpu,
    Extern,
    /// One that changes nothing in a flat binary.
    Idle,
    /// The same, but known only in brackets.
    IdleInBrackets,
}

/// Words that the instruction table has for other dialects. To NASM they are free names.
const NOT_MNEMONICS: [Mnemonic; 20] = {
    use Mnemonic::*;
    [
        Pushw, Pushd, Enterw, Enterd, Leavew, Leaved, Loopw, Loopwe, Loopwne, Loopd, Loopde, Loopdne, Movs, Cmps, Stos,
        Lods, Scas, Ins, Outs, Esc,
    ]
};

/// The directives that a slip of the fingers may have been aimed at.
pub const COMMON_DIRECTIVES: &str = "db dw dd dq resb resw resd equ times org bits cpu section segment align incbin struc endstruc global rep repe repne";

impl lex::Keyword for Keyword {
    fn classify(word: &[u8]) -> Keyword {
        match word {
            b"$" => Keyword::Here,
            b"$$" => Keyword::SectionStart,
            b"?" => Keyword::Question,
            [b'$', b'0'..=b'9', ..] => Keyword::Hexadecimal,
            [b'$', ..] => Keyword::Escaped,
            [b'_', b'_', b'?', name @ .., b'?', b'_', b'_'] | [b'_', b'_', name @ .., b'_', b'_'] => underscored(name),
            _ if !word.iter().all(u8::is_ascii_alphanumeric) => Keyword::None,
            _ => plain(word),
        }
    }
}

fn plain(word: &[u8]) -> Keyword {
    if let Some(register) = Register::from_name(word) {
        return Keyword::Register(register);
    }
    if let Some(mnemonic) = Mnemonic::from_any_name(word).filter(|mnemonic| !NOT_MNEMONICS.contains(mnemonic)) {
        return Keyword::Mnemonic(mnemonic);
    }
    match word {
        [b's', b't', depth @ b'0'..=b'7'] => Register::st(depth - b'0').map_or(Keyword::None, Keyword::Register),
        [b'd', letter] => unit(*letter).map_or(Keyword::None, Keyword::Define),
        [b'r', b'e', b's', letter] => {
            unit(*letter).map_or(Keyword::None, |unit| Keyword::Directive(Directive::Reserve(unit)))
        }
        b"times" => Keyword::Times,
        b"dup" => Keyword::Dup,
        b"seg" | b"wrt" => Keyword::ObjectOperator,
        b"osp" | b"asp" | b"o64" | b"a64" | b"bnd" | b"nobnd" | b"xacquire" | b"xrelease" => Keyword::OtherPrefix,
        b"rax" | b"rbx" | b"rcx" | b"rdx" | b"rsi" | b"rdi" | b"rbp" | b"rsp" => Keyword::Register64,
        _ => before_operand(word).or_else(|| directive(word)).unwrap_or(Keyword::None),
    }
}

fn unit(letter: u8) -> Option<u8> {
    b"bwdqtoyz".iter().position(|&known| known == letter).map(|index| [1, 2, 4, 8, 10, 16, 32, 64][index])
}

fn before_operand(word: &[u8]) -> Option<Keyword> {
    Some(match word {
        b"lock" => Keyword::Prefix(Prefix::Lock),
        b"rep" | b"repe" | b"repz" => Keyword::Prefix(Prefix::Rep),
        b"repne" | b"repnz" => Keyword::Prefix(Prefix::Repne),
        b"o16" => Keyword::Prefix(Prefix::OperandSize(Width::Bits16)),
        b"o32" => Keyword::Prefix(Prefix::OperandSize(Width::Bits32)),
        b"a16" => Keyword::Prefix(Prefix::AddressSize(Width::Bits16)),
        b"a32" => Keyword::Prefix(Prefix::AddressSize(Width::Bits32)),
        b"byte" => Keyword::Modifier(Modifier::Size(Size::Byte)),
        b"word" => Keyword::Modifier(Modifier::Size(Size::Word)),
        b"dword" | b"long" => Keyword::Modifier(Modifier::Size(Size::Dword)),
        b"qword" => Keyword::Modifier(Modifier::Size(Size::Qword)),
        b"tword" => Keyword::Modifier(Modifier::Size(Size::Tbyte)),
        b"short" => Keyword::Modifier(Modifier::Short),
        b"near" => Keyword::Modifier(Modifier::Near),
        b"far" => Keyword::Modifier(Modifier::Far),
        b"strict" => Keyword::Modifier(Modifier::Strict),
        b"to" => Keyword::Modifier(Modifier::To),
        b"nosplit" => Keyword::Modifier(Modifier::NoSplit),
        b"abs" | b"rel" => Keyword::Modifier(Modifier::Idle),
        _ => return None,
    })
}

fn directive(word: &[u8]) -> Option<Keyword> {
    Some(match word {
        b"equ" => Keyword::Directive(Directive::Equ),
        b"incbin" => Keyword::Directive(Directive::Incbin),
        b"org" => Keyword::Directive(Directive::Org),
        b"bits" => Keyword::Directive(Directive::Bits),
        b"use16" => Keyword::Directive(Directive::Use(16)),
        b"use32" => Keyword::Directive(Directive::Use(32)),
        b"use64" => Keyword::Directive(Directive::Use(64)),
        b"absolute" => Keyword::Directive(Directive::Absolute),
        b"struc" => Keyword::Directive(Directive::Struc),
        b"endstruc" => Keyword::Directive(Directive::EndStruc),
        b"istruc" => Keyword::Directive(Directive::Istruc),
        b"iend" => Keyword::Directive(Directive::Iend),
        b"align" => Keyword::Padding(Padding::Align),
        b"alignb" => Keyword::Padding(Padding::AlignB),
        b"at" => Keyword::Padding(Padding::At),
        b"section" | b"segment" => Keyword::Setting(Setting::Section),
        b"sectalign" => Keyword::Setting(Setting::SectAlign),
        b"cpu" => Keyword::Setting(Setting::Cpu),
        b"extern" | b"required" | b"common" => Keyword::Setting(Setting::Extern),
        b"global" | b"static" | b"default" => Keyword::Setting(Setting::Idle),
        b"map" | b"list" | b"warning" | b"pragma" | b"debug" => Keyword::Setting(Setting::IdleInBrackets),
        _ => return None,
    })
}

/// NASM's own names are written `__NAME__` or `__?NAME?__`.
fn underscored(name: &[u8]) -> Keyword {
    match name {
        b"sect" => Keyword::Directive(Directive::Resume),
        b"infinity" | b"nan" | b"qnan" | b"snan" => Keyword::SpecialReal,
        b"float16" => Keyword::Unary(Unary::BitsOfReal(2)),
        b"float32" => Keyword::Unary(Unary::BitsOfReal(4)),
        b"float64" => Keyword::Unary(Unary::BitsOfReal(8)),
        b"ilog2f" | b"ilog2w" | b"ilog2e" => Keyword::Unary(Unary::LogarithmDown),
        b"ilog2c" => Keyword::Unary(Unary::LogarithmUp),
        _ => Builtin::named(name).map_or(Keyword::None, Keyword::Builtin),
    }
}

/// Instructions that are not in the table. Those that take no operand must all be here, or one would pass as a label.
pub fn is_newer_instruction(word: &[u8]) -> bool {
    const WITHOUT_OPERANDS: &str = "cdqe clac clgi clui clzero cmpsq cqo dmint emms encls enclu enclv endbr32 \
        endbr64 femms getsec int01 int03 invlpga iretq lfence loadall loadall286 lodsq mfence monitor \
        monitorx montmul movsq mwait mwaitx pcommit pconfig popfq pushfq pvalidate rdm rdpkru rdtscp \
        retfq retnq retq rmpadjust saveprevssp scasq serialize setssbsy sfence skinit smi smint smintold stac stgi \
        stosq stui swapgs syscall sysenter sysexit sysret testui tilerelease ud0 ud1 ud2b uiret vmcall vmfunc \
        vmgexit vmlaunch vmload vmmcall vmresume vmrun vmsave vmxoff vzeroall vzeroupper wbnoinvd wrmsrns wrpkru \
        xcryptcbc xcryptcfb xcryptctr xcryptecb xcryptofb xend xgetbv xresldtrk xsetbv xsha1 xsha256 xstore \
        xsusldtrk xtest";
    word.len() <= 11
        && word.iter().all(u8::is_ascii_alphanumeric)
        && WITHOUT_OPERANDS.split(' ').any(|known| known.as_bytes() == word)
}
