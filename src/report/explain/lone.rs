//! Builds one instruction with no program around it.
//!
//! A whole file shows its dialect in its directives; one line has only its spelling. Worse, a line may be valid in two
//! dialects and mean different things: `mov al,byte [bx]` reads `[bx+1]` to TASM, for which BYTE is the number 1. So
//! the spelling puts the dialects in order, and the first to accept the line is taken.

use std::path::Path;

use crate::diagnostic::{Diagnostics, codes, expansion_overflow};
use crate::dialect::Input;
use crate::options::Dialect::{self, A86, Masm, Nasm, Tasm};
use crate::options::Options;
use crate::pipeline::{self, Build};
use crate::program::{Content, Format};
use crate::source::{Finder, MemoryFiles, Sources, Span};
use crate::x86::{Register, Width};

/// What messages give as the name of the file.
const FILE_NAME: &str = "instruction";

pub fn build(text: &str, dialect: Option<Dialect>, width: Width) -> (Build, Sources) {
    let first = dialect.unwrap_or_else(|| suggested_by(&text.to_ascii_lowercase()));
    let mut best = build_as(text, first, width);
    for other in [Tasm, A86, Nasm, Masm].into_iter().filter(|&other| dialect.is_none() && other != first) {
        if is_understood(&best.0) {
            break;
        }
        let attempt = build_as(text, other, width);
        if is_understood(&attempt.0) {
            best = attempt;
        }
    }
    best
}

/// Whether the line was built, or breaks a rule of the processor: faults that another dialect would not mend.
fn is_understood(build: &Build) -> bool {
    let of_spelling = [
        &codes::SYNTAX,
        &codes::UNKNOWN_INSTRUCTION,
        &codes::BAD_NUMBER,
        &codes::UNDEFINED_SYMBOL,
        &codes::RESERVED_WORD,
        &codes::BAD_EXPRESSION,
        &codes::UNSUPPORTED,
        &codes::WRONG_PROCESSOR,
    ];
    !build.diagnostics.iter().any(|diagnostic| of_spelling.contains(&diagnostic.code))
}

/// The dialect in which a line, given in lower case, most likely means what its author meant.
fn suggested_by(line: &str) -> Dialect {
    let code = line.split(';').next().unwrap_or_default();
    let has_word = |text: &str, test: &dyn Fn(&str) -> bool| text.split(|c: char| !c.is_alphanumeric()).any(test);
    let has_any = |words: &[&str]| has_word(code, &|word| words.contains(&word));
    let is_a86_hex = |word: &str| {
        let has_base = word.ends_with(['b', 'd']) && word[..word.len() - 1].bytes().all(|c| c.is_ascii_digit());
        word.len() > 2 && word.starts_with('0') && word.bytes().all(|c| c.is_ascii_hexdigit()) && !has_base
    };
    // TASM takes `[80h]` for a number, and drops the override in `[es:di]`.
    let misleads_tasm = code.find('[').zip(code.rfind(']')).is_some_and(|(open, close)| {
        let inside = code.get(open..close).unwrap_or_default();
        let has_register = has_word(inside, &|word| Register::from_name(word.as_bytes()).is_some());
        inside.contains(':') || !(has_register || code.contains(':'))
    });
    let mut words = code.split_whitespace();
    let jumps_to_number =
        words.next().is_some_and(|first| first.starts_with('j') || first.starts_with("loop") || first == "call")
            && words.next_back().is_some_and(|target| target.starts_with(|c: char| c.is_ascii_digit()));
    if has_any(&["ptr", "offset", "ideal"]) {
        Tasm
    } else if has_any(&["b", "w", "d", "q", "t"]) && !code.contains(['\'', '"']) || has_word(code, &is_a86_hex) {
        A86
    } else if has_any(&["byte", "word", "dword", "qword", "tword"])
        || code.contains("0x")
        || misleads_tasm
        || jumps_to_number
    {
        Nasm
    } else {
        Tasm
    }
}

fn build_as(text: &str, dialect: Dialect, width: Width) -> (Build, Sources) {
    let mut sources = Sources::default();
    let added = sources.add_file(Path::new(FILE_NAME), format!("{}\n", text.trim()).into_bytes());
    let whole = added.or_else(|_| sources.add_file(Path::new(FILE_NAME), Vec::new())).unwrap_or_default();
    let options = Options { dialect: Some(dialect), format: Some(Format::Bin), record: true, ..Options::default() };
    let finder = Finder { files: &MemoryFiles::new(), folders: &[] };
    let input = Input { modules: &[whole], options: &options, finder: &finder, lone_instruction: Some(width) };
    let mut build = pipeline::build(dialect, input, &mut sources);
    if let Err(overflow) = added {
        build.diagnostics.push(expansion_overflow(whole, overflow));
    }
    build.diagnostics = for_one_line(&build, whole);
    (build, sources)
}

/// The build's messages, with advice that suits a line on its own.
fn for_one_line(build: &Build, whole: Span) -> Diagnostics {
    const MOST_INSTRUCTIONS: usize = 100;
    let mut diagnostics = Diagnostics::default();
    for diagnostic in build.diagnostics.iter().cloned().map(Box::new) {
        diagnostics.push(match diagnostic.code == &codes::UNDEFINED_SYMBOL {
            true => diagnostic.help("one line has no names around it: write a number, or `$+10` for a jump"),
            false => diagnostic,
        });
    }
    let items = &build.program.record.items;
    let is_code = |content: &Content| matches!(content, Content::Instruction(_) | Content::Padding);
    let has_data = items.iter().any(|item| item.size != 0 && !is_code(&item.content));
    let has_code = items.iter().any(|item| is_code(&item.content));
    if diagnostics.error_count() == 0 && (has_data || !has_code || items.len() > MOST_INSTRUCTIONS) {
        let problem = codes::UNKNOWN_INSTRUCTION.at(whole, "this is not one instruction of the processor");
        diagnostics.push(problem.help("give one such as `add ax,[bx+4]`; `--html` explains a whole program"));
    }
    diagnostics
}
