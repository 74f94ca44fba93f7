//! The command line, as clap reads it. The doc comments here are the text of `--help`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use ea86::{CodePage, Dialect, Format, Message, NameCase, Severity};

pub const EXAMPLES: &str = "\
Examples:
  ea86 hello.asm                 make hello.com or hello.exe
  ea86 -l hello.asm              and the listing hello.lst
  ea86 run hello.asm             assemble it and start it in DOSBox
  ea86 main.asm io.asm           link two modules into one program
  ea86 /zi /la hello             TASM's own switches work too
  ea86 explain \"add ax,[bx+4]\"   show how an instruction is encoded";

pub const NOTES: &str = "\
TASM and TLINK switches:
  /l /la /m1               as -l, --listing-all and --one-pass
  /dNAME=VALUE /iDIR /t    as -D, -I and -q
  /c /n                    in a listing: a cross-reference; no symbols
  /ml /mx /mu              case counts in all names, public names, none
  /w0                      no warnings
  /m# /z /zi /zd /v /x /3  accepted, and change nothing
  SOURCE,PROGRAM,LISTING   an empty field means the source's name

Environment:
  EA86_DOSBOX        the DOSBox that `ea86 run` starts
  NO_COLOR           turns colour off
  SOURCE_DATE_EPOCH  fixes the date and time in a listing

Exit status:
  0    built
  1    errors in the source
  2    a wrong call, or a file that cannot be read or written
  124  `ea86 run` stopped the program at --timeout";

/// Assembles TASM, MASM, emu8086, A86 and NASM source into a DOS program
#[derive(Parser)]
#[command(name = "ea86", version, before_help = EXAMPLES, after_help = NOTES, arg_required_else_help = true)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true, args_override_self = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub build: Build,
}

// A subcommand's options are set up only when it is called, which a plain build should not pay for.
#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Assemble a program and start it in DOSBox
    Run {
        #[command(flatten)]
        build: Box<Build>,
        #[command(flatten)]
        session: Session,
    },
    /// Show how one instruction is encoded, and why
    Explain(Question),
    /// Print a table of effective addresses
    Table {
        /// Which table
        table: Table,
    },
    /// Print a completion script for a shell
    Completions {
        /// Which shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man,
}

#[derive(Args)]
pub struct Build {
    /// The source files; .asm may be left out
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// Where to write the program [default: beside the first source]
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// The kind of program [default: what the source calls for]
    #[arg(short, long, ignore_case = true, value_parser = one_of(&FORMATS))]
    pub format: Option<Format>,
    /// The assembler that the source was written for [default: detected]
    #[arg(long, ignore_case = true, value_parser = one_of(&DIALECTS))]
    pub dialect: Option<Dialect>,
    /// Give the NOP-padded bytes that TASM gives without /m
    #[arg(long)]
    pub one_pass: bool,
    /// Look for included files in DIR too
    #[arg(short = 'I', value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub include_folders: Vec<PathBuf>,
    /// Define a name before the first line
    #[arg(short = 'D', value_name = "NAME[=VALUE]", value_parser = definition)]
    pub defines: Vec<(String, Option<String>)>,
    /// Convert UTF-8 strings to this DOS character set
    #[arg(long, value_name = "PAGE", value_parser = one_of(&CODE_PAGES))]
    pub codepage: Option<CodePage>,

    /// Write a listing beside each source, as NAME.lst
    #[arg(short = 'l', help_heading = "Reports")]
    pub list: bool,
    /// The same, with a name for the first listing
    #[arg(long, value_name = "FILE", num_args = 0..=1, require_equals = true, help_heading = "Reports")]
    pub listing: Option<Option<PathBuf>>,
    /// List everything, generated code and skipped lines too
    #[arg(long, help_heading = "Reports")]
    pub listing_all: bool,
    /// List the lines that use each symbol
    #[arg(long, help_heading = "Reports")]
    pub cross_reference: bool,
    /// Write a web page that explains every byte
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Reports")]
    pub html: Option<PathBuf>,
    /// Tell what each pass and the linker did
    #[arg(long, help_heading = "Reports")]
    pub show_passes: bool,

    /// Leave out the closing line
    #[arg(short, long, help_heading = "Messages")]
    pub quiet: bool,
    /// Silence the warning of that name
    #[arg(short = 'A', value_name = "WARNING", value_parser = warning_name, help_heading = "Messages")]
    pub allowed: Vec<String>,
    /// Let a warning fail the build
    #[arg(long, help_heading = "Messages")]
    pub deny_warnings: bool,
    /// How messages are printed
    #[arg(long, value_name = "FORM", default_value = "human", help_heading = "Messages")]
    pub message_format: MessageFormat,

    // Only TASM's own command lines can set these.
    #[arg(skip)]
    pub case: NameCase,
    #[arg(skip)]
    pub no_symbol_table: bool,
    /// Names the program, but for the extension, which its format gives it.
    #[arg(skip)]
    pub output_stem: Option<PathBuf>,
}

impl Build {
    pub fn wants_listing(&self) -> bool {
        self.list || self.listing.is_some() || self.listing_all || self.cross_reference
    }
}

#[derive(Args)]
#[command(next_help_heading = "Running")]
pub struct Session {
    /// Open no window: feed the program standard input and print what it writes
    #[arg(long)]
    pub headless: bool,
    /// Stop the program after this long [default: 10 with --headless]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
}

#[derive(Args)]
pub struct Question {
    /// The instruction, best in quotes: "sub byte ptr [bx+17],100"
    #[arg(required = true, allow_negative_numbers = true)]
    pub instruction: Vec<String>,
    /// The assembler whose spelling it has [default: detected]
    #[arg(long, ignore_case = true, value_parser = one_of(&DIALECTS))]
    pub dialect: Option<Dialect>,
    /// The width of the segment that it stands in
    #[arg(long, default_value = "16", value_parser = one_of(&[("16", 16u8), ("32", 32)]))]
    pub bits: u8,
    /// Print the bytes and fields as JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Table {
    Modrm16,
    Modrm32,
    Sib,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum MessageFormat {
    #[default]
    Human,
    Short,
    Json,
}

pub const FORMATS: [(&str, Format); 3] = [("com", Format::Com), ("exe", Format::Exe), ("bin", Format::Bin)];

pub const DIALECTS: [(&str, Dialect); 5] = [
    ("tasm", Dialect::Tasm),
    ("masm", Dialect::Masm),
    ("emu8086", Dialect::Emu8086),
    ("a86", Dialect::A86),
    ("nasm", Dialect::Nasm),
];

const CODE_PAGES: [(&str, CodePage); 5] = [
    ("437", CodePage::Cp437),
    ("850", CodePage::Cp850),
    ("852", CodePage::Cp852),
    ("862", CodePage::Cp862),
    ("866", CodePage::Cp866),
];

/// The format whose extension a file has.
pub fn format_named_by(path: &Path) -> Option<Format> {
    value_named(&FORMATS, path.extension()?.to_str()?)
}

fn value_named<T: Copy>(choices: &[(&str, T)], word: &str) -> Option<T> {
    choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|&(_, value)| value)
}

pub fn name_of<T: PartialEq>(choices: &[(&'static str, T)], value: &T) -> &'static str {
    choices.iter().find(|(_, known)| known == value).map_or("unknown", |(name, _)| name)
}

fn one_of<T: Copy + Send + Sync>(choices: &'static [(&str, T)]) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|(name, _)| name))
        .try_map(|word| value_named(choices, &word).ok_or("no such choice"))
}

pub fn definition(text: &str) -> Result<(String, Option<String>), String> {
    let (name, value) = text.split_once('=').map_or((text, None), |(name, value)| (name, Some(value.to_owned())));
    let is_name_part = |c: char| c.is_ascii_alphanumeric() || "_@$?.".contains(c);
    if name.is_empty() || name.starts_with(|c: char| c.is_ascii_digit()) || !name.chars().all(is_name_part) {
        return Err(format!("`{name}` is not a name"));
    }
    Ok((name.to_owned(), value))
}

pub fn warning_names() -> impl Iterator<Item = &'static str> {
    Message::kinds().filter(|&(_, severity)| severity == Severity::Warning).map(|(name, _)| name)
}

fn warning_name(name: &str) -> Result<String, String> {
    if warning_names().any(|known| known == name) {
        return Ok(name.to_owned());
    }
    if Message::kinds().any(|(known, _)| known == name) {
        return Err("that is an error, and only a warning can be silenced".to_owned());
    }
    Err(match warning_names().find(|known| strsim::osa_distance(known, name) <= 3) {
        Some(near) => format!("no warning has that name; did you mean `{near}`?"),
        None => format!("the warnings are {}", warning_names().collect::<Vec<_>>().join(", ")),
    })
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("give a number of seconds above zero")
}
