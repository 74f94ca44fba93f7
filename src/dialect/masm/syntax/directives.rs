//! The directives: what each is called, in which modes, and how its line is laid out.

use super::Modes;
use crate::x86::{Cpu, Mnemonic};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    /// DB and its kin, by the size of an item.
    Data(u8),
    Equ,
    Text(TextOperation),
    Label,
    Proc,
    Endp,
    Proto,
    Arg,
    Local,
    Uses,
    Invoke,
    Segment,
    Ends,
    Group,
    Assume,
    Org,
    Align,
    Even {
        reserves: bool,
    },
    Model,
    Section(Section),
    Startup,
    Exit,
    End,
    Structure {
        is_union: bool,
    },
    Record,
    Enum,
    Typedef,
    Public,
    Extern,
    Global,
    Comm,
    Macro,
    Block(Block),
    Endm,
    Exitm,
    Goto,
    Purge,
    If(Condition, bool),
    ElseIf(Condition, bool),
    Else,
    Endif,
    ErrorIf(Condition, bool),
    Control(Control),
    Include,
    Comment,
    /// `%OUT` and ECHO take the rest of the line; DISPLAY takes a string.
    Echo,
    Display,
    /// NAME, INCLUDELIB and Turbo C's ?DEBUG, which change nothing here, and take the rest of the line.
    Remark,
    /// `.387` and its kin, with the processor that it goes with.
    Coprocessor(Cpu),
    Processor {
        cpu: Cpu,
        privileged: bool,
    },
    Set(Setting),
    Radix,
    Locals,
    Version,
    Option,
    Context {
        pushes: bool,
    },
    /// SETFLAG and its kin: this instruction, on a single byte where that is enough.
    Flag(Mnemonic),
    GetField,
    SetField,
    List(ListControl),
    /// It changes nothing in a DOS program.
    Ignored,
    Unsupported,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextOperation {
    Join,
    Part,
    Find,
    Length,
}

/// The segments that a memory model provides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Code,
    Data,
    Const,
    Blank,
    FarData,
    FarBlank,
    Stack,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Block {
    Repeat,
    While,
    EachItem,
    EachCharacter,
}

/// What a conditional directive asks. The flag beside it is the answer that it wants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    Always,
    NonZero,
    FirstPass,
    Defined,
    Blank,
    Same,
    SameButForCase,
}

/// The directives of MASM 6 that make jumps: `.IF`, `.WHILE` and `.REPEAT`, and their parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    If,
    ElseIf,
    Else,
    EndIf,
    While,
    EndWhile,
    Repeat,
    Until,
    UntilCxZero,
    Break,
    Continue,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Ideal(bool),
    Jumps(bool),
    Smart(bool),
    Masm51(bool),
    Quirks,
    NoLocals,
    Alphabetical(bool),
    DosOrder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListControl {
    Title,
    Subtitle,
    Page,
    NewPage,
    Lines(bool),
    /// All of a macro's lines, none, or only those that make code.
    Macros(Option<bool>),
    /// On, off, or the other way.
    Conditionals(Option<bool>),
    Includes(bool),
    Controls(bool),
    Symbols(bool),
    CrossReference(bool),
    /// Only the symbols that are used, only those that are not, or all.
    UsedSymbols(Option<bool>),
    Truncate(bool),
    Push,
    Pop,
    DepthWidth,
    NumberWidth,
    OffsetWidth,
    BytesWidth,
    TextWidth,
    TabSize,
}

/// Where a directive's name stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Unnamed,
    /// `total DW 0`
    NameFirst,
    /// `main PROC`, which Ideal mode writes `PROC main`.
    NameByMode,
}

impl Directive {
    #[inline]
    pub fn shape(self) -> Shape {
        use Directive::*;
        match self {
            Data(_) | Equ | Text(_) => Shape::NameFirst,
            Label
            | Proc
            | Endp
            | Proto
            | Segment
            | Ends
            | Group
            | Structure { .. }
            | Record
            | Enum
            | Typedef
            | Macro => Shape::NameByMode,
            _ => Shape::Unnamed,
        }
    }

    /// Whether it reads its line as written, with no text equate replaced.
    pub fn takes_raw_text(self) -> bool {
        use Directive::*;
        match self {
            If(condition, _) | ElseIf(condition, _) | ErrorIf(condition, _) => condition != Condition::NonZero,
            Equ | Text(_) | Macro | Block(_) | Exitm | Goto | Purge | Include | Comment | Echo | Remark | List(_)
            | Coprocessor(_) | Ignored => true,
            _ => false,
        }
    }

    /// Whether all after it is prose, which may look like anything: `TITLE Macro library`.
    pub fn takes_prose(self) -> bool {
        use Directive::*;
        matches!(self, Comment | Echo | Include | Remark | List(ListControl::Title | ListControl::Subtitle))
    }
}

pub(super) fn named(word: &str) -> Option<(Directive, Modes)> {
    let dotted = |directive| (directive, Modes::DOTTED);
    let borland = |directive| (directive, Modes::BORLAND);
    (common(word).map(|directive| (directive, Modes::ALL)))
        .or_else(|| outside_ideal(word).map(dotted))
        .or_else(|| only_borland(word).map(borland))
        .or_else(|| only_masm(word).map(|directive| (directive, Modes::MASM)))
        .or_else(|| processor(word.strip_prefix('.')?, false).map(dotted))
        .or_else(|| processor(word.strip_prefix('p')?, true).map(borland))
        .or_else(|| conditional(word))
}

fn common(word: &str) -> Option<Directive> {
    use Directive::*;
    Some(match word {
        "db" => Data(1),
        "dw" => Data(2),
        "dd" => Data(4),
        "df" => Data(6),
        "dq" => Data(8),
        "dt" => Data(10),
        "equ" => Equ,
        "catstr" => Text(TextOperation::Join),
        "substr" => Text(TextOperation::Part),
        "instr" => Text(TextOperation::Find),
        "sizestr" => Text(TextOperation::Length),
        "label" => Label,
        "proc" => Proc,
        "endp" => Endp,
        "local" => Local,
        "segment" => Segment,
        "ends" => Ends,
        "group" => Group,
        "assume" => Assume,
        "org" => Org,
        "align" => Align,
        "even" => Even { reserves: false },
        "end" => End,
        "struc" => Structure { is_union: false },
        "union" => Structure { is_union: true },
        "record" => Record,
        "typedef" => Typedef,
        "public" => Public,
        "extrn" => Extern,
        "comm" => Comm,
        "macro" => Macro,
        "rept" => Block(self::Block::Repeat),
        "while" => Block(self::Block::While),
        "irp" => Block(self::Block::EachItem),
        "irpc" => Block(self::Block::EachCharacter),
        "endm" => Endm,
        "exitm" => Exitm,
        "goto" => Goto,
        "purge" => Purge,
        "else" => Else,
        "endif" => Endif,
        "include" => Include,
        "dosseg" => Set(Setting::DosOrder),
        "name" | "includelib" => Remark,
        _ => return None,
    })
}

fn outside_ideal(word: &str) -> Option<Directive> {
    use Directive::*;
    Some(match word {
        ".model" => Model,
        ".code" => Section(self::Section::Code),
        ".data" => Section(self::Section::Data),
        ".const" => Section(self::Section::Const),
        ".data?" => Section(self::Section::Blank),
        ".fardata" => Section(self::Section::FarData),
        ".fardata?" => Section(self::Section::FarBlank),
        ".stack" => Section(self::Section::Stack),
        ".startup" => Startup,
        ".exit" => Exit,
        ".radix" => Radix,
        ".alpha" => Set(Setting::Alphabetical(true)),
        ".seq" => Set(Setting::Alphabetical(false)),
        "comment" => Comment,
        "%out" => Echo,
        "title" => List(ListControl::Title),
        "subttl" => List(ListControl::Subtitle),
        "page" => List(ListControl::Page),
        ".list" => List(ListControl::Lines(true)),
        ".xlist" => List(ListControl::Lines(false)),
        ".lall" => List(ListControl::Macros(Some(true))),
        ".sall" => List(ListControl::Macros(Some(false))),
        ".xall" => List(ListControl::Macros(None)),
        ".lfcond" => List(ListControl::Conditionals(Some(true))),
        ".sfcond" => List(ListControl::Conditionals(Some(false))),
        ".tfcond" => List(ListControl::Conditionals(None)),
        ".cref" => List(ListControl::CrossReference(true)),
        ".xcref" => List(ListControl::CrossReference(false)),
        _ => return None,
    })
}

fn only_borland(word: &str) -> Option<Directive> {
    use Directive::*;
    Some(match word {
        "dp" => Data(6),
        "arg" => Arg,
        "uses" => Uses,
        "enum" => Enum,
        "global" => Global,
        "publicdll" => Public,
        "evendata" => Even { reserves: true },
        "model" => Model,
        "codeseg" => Section(self::Section::Code),
        "dataseg" => Section(self::Section::Data),
        "const" => Section(self::Section::Const),
        "udataseg" => Section(self::Section::Blank),
        "fardata" => Section(self::Section::FarData),
        "ufardata" => Section(self::Section::FarBlank),
        "stack" => Section(self::Section::Stack),
        "startupcode" => Startup,
        "exitcode" => Exit,
        "radix" => Radix,
        "display" => Display,
        "version" => Version,
        "locals" => Locals,
        "nolocals" => Set(Setting::NoLocals),
        "ideal" | "masm" => Set(Setting::Ideal(word == "ideal")),
        "jumps" | "nojumps" => Set(Setting::Jumps(word == "jumps")),
        "smart" | "nosmart" => Set(Setting::Smart(word == "smart")),
        "masm51" | "nomasm51" => Set(Setting::Masm51(word == "masm51")),
        "quirks" => Set(Setting::Quirks),
        "setflag" => Flag(Mnemonic::Or),
        "maskflag" => Flag(Mnemonic::And),
        "testflag" => Flag(Mnemonic::Test),
        "flipflag" => Flag(Mnemonic::Xor),
        "?debug" => Remark,
        "getfield" => GetField,
        "setfield" => SetField,
        "warn" | "nowarn" | "multerrs" | "nomulterrs" | "noemul" | "pno87" | "largestack" | "smallstack" => Ignored,
        "emul" | "table" | "fastimul" | "tblinit" | "tblinst" | "tblptr" => Unsupported,
        _ => List(percent_control(word.strip_prefix('%')?)?),
    })
}

fn percent_control(word: &str) -> Option<ListControl> {
    use ListControl::*;
    let (is_on, switch) = word.strip_prefix("no").map_or((true, word), |switch| (false, switch));
    Some(match (switch, is_on) {
        ("list", _) => Lines(is_on),
        ("macs", _) => Macros(Some(is_on)),
        ("conds", _) => Conditionals(Some(is_on)),
        ("incl", _) => Includes(is_on),
        ("ctls", _) => Controls(is_on),
        ("syms", _) => Symbols(is_on),
        ("cref", _) => CrossReference(is_on),
        ("trunc", _) => Truncate(is_on),
        ("crefall", true) => UsedSymbols(None),
        ("crefref" | "crefuref", true) => UsedSymbols(Some(switch == "crefref")),
        ("title", true) => Title,
        ("subttl", true) => Subtitle,
        ("pagesize", true) => Page,
        ("newpage", true) => NewPage,
        ("pushlctl", true) => Push,
        ("poplctl", true) => Pop,
        ("depth", true) => DepthWidth,
        ("linum", true) => NumberWidth,
        ("pcnt", true) => OffsetWidth,
        ("bin", true) => BytesWidth,
        ("text", true) => TextWidth,
        ("tabsize", true) => TabSize,
        _ => return None,
    })
}

fn only_masm(word: &str) -> Option<Directive> {
    use Directive::*;
    Some(match word {
        "textequ" => Text(TextOperation::Join),
        "struct" => Structure { is_union: false },
        "proto" => Proto,
        "invoke" => Invoke,
        "extern" => Extern,
        "externdef" => Global,
        "option" => Option,
        "echo" => Echo,
        "repeat" => Block(self::Block::Repeat),
        "for" => Block(self::Block::EachItem),
        "forc" => Block(self::Block::EachCharacter),
        ".dosseg" => Set(Setting::DosOrder),
        ".if" => Control(self::Control::If),
        ".elseif" => Control(self::Control::ElseIf),
        ".else" => Control(self::Control::Else),
        ".endif" => Control(self::Control::EndIf),
        ".while" => Control(self::Control::While),
        ".endw" => Control(self::Control::EndWhile),
        ".repeat" => Control(self::Control::Repeat),
        ".until" => Control(self::Control::Until),
        ".untilcxz" => Control(self::Control::UntilCxZero),
        ".break" => Control(self::Control::Break),
        ".continue" => Control(self::Control::Continue),
        "subtitle" => List(ListControl::Subtitle),
        ".nolist" => List(ListControl::Lines(false)),
        ".listmacroall" | ".listall" => List(ListControl::Macros(Some(true))),
        ".nolistmacro" => List(ListControl::Macros(Some(false))),
        ".listmacro" => List(ListControl::Macros(None)),
        ".listif" | ".nolistif" => List(ListControl::Conditionals(Some(word == ".listif"))),
        ".nocref" => List(ListControl::CrossReference(false)),
        ".no87" => Ignored,
        "pushcontext" | "popcontext" => Context { pushes: word == "pushcontext" },
        _ => return None,
    })
}

/// The processor alone decides which coprocessor instructions exist, so naming a coprocessor does nothing.
/// P386 and its kin allow the privileged instructions unless they end in N.
fn processor(number: &str, starts_with_p: bool) -> Option<Directive> {
    let cpu = match number.strip_suffix(['p', 'c', 'n']).unwrap_or(number) {
        "8086" => Cpu::I8086,
        "186" => Cpu::I186,
        "286" => Cpu::I286,
        "386" => Cpu::I386,
        "486" => Cpu::I486,
        "586" => Cpu::Pentium,
        "8087" => return Some(Directive::Ignored),
        "287" => return Some(Directive::Coprocessor(Cpu::I286)),
        "387" => return Some(Directive::Coprocessor(Cpu::I386)),
        "487" => return Some(Directive::Coprocessor(Cpu::I486)),
        "587" => return Some(Directive::Coprocessor(Cpu::Pentium)),
        _ => return None,
    };
    let privileged = number.ends_with('p') || (starts_with_p && cpu >= Cpu::I286 && !number.ends_with('n'));
    Some(Directive::Processor { cpu, privileged })
}

/// IF, ELSEIF and .ERR share their endings.
fn conditional(word: &str) -> Option<(Directive, Modes)> {
    let test = |ending: &str| {
        Some(match ending {
            "" => (Condition::NonZero, true),
            "e" => (Condition::NonZero, false),
            "1" | "2" => (Condition::FirstPass, ending == "1"),
            "def" | "ndef" => (Condition::Defined, ending == "def"),
            "b" | "nb" => (Condition::Blank, ending == "b"),
            "idn" | "dif" => (Condition::Same, ending == "idn"),
            "idni" | "difi" => (Condition::SameButForCase, ending == "idni"),
            _ => return None,
        })
    };
    let with = |start: &str, directive: fn(Condition, bool) -> Directive, modes: Modes| {
        test(word.strip_prefix(start)?).map(|(condition, wanted)| (directive(condition, wanted), modes))
    };
    match word {
        ".err" => Some((Directive::ErrorIf(Condition::Always, true), Modes::DOTTED)),
        "err" => Some((Directive::ErrorIf(Condition::Always, true), Modes::BORLAND)),
        ".errnz" => Some((Directive::ErrorIf(Condition::NonZero, true), Modes::DOTTED)),
        _ => (with("if", Directive::If, Modes::ALL))
            .or_else(|| with("elseif", Directive::ElseIf, Modes::ALL))
            .or_else(|| with(".err", Directive::ErrorIf, Modes::DOTTED))
            .or_else(|| with("errif", Directive::ErrorIf, Modes::BORLAND)),
    }
}
