//! Traces errors back to the mistake behind them, so that a reader sees each mistake once.
//!
//! The stages reject every line that the original assembler rejects. With no `.MODEL`, that is every line of the
//! program. Here such errors are tied to the first, which is the only one that a person needs to read.

use rustc_hash::FxHashMap;

use crate::diagnostic::{Code, Diagnostic, codes};
use crate::source::{Sources, Span, statement, stray_character};

/// Leaves one error on a line that has a stray character: the one that names it. NASM takes such characters as part of
/// a name, and so finds other faults first.
pub fn blame_stray_characters(diagnostics: &mut Vec<Diagnostic>, sources: &Sources) {
    let mut strays: FxHashMap<Span, Option<Diagnostic>> = FxHashMap::default();
    for error in diagnostics.iter().filter(|diagnostic| diagnostic.code == &codes::STRAY_CHARACTER) {
        strays.entry(line_of(sources, error.span)).or_insert_with(|| Some(error.clone()));
    }
    let final_codes = [&codes::TOO_MANY_ERRORS, &codes::LIMIT_EXCEEDED, &codes::NOT_ASSEMBLY, &codes::FOREIGN_PROGRAM];
    diagnostics.retain_mut(|diagnostic| {
        if !diagnostic.is_error() || final_codes.contains(&diagnostic.code) {
            return true;
        }
        let line = line_of(sources, diagnostic.span);
        if [&codes::OPERAND_COUNT, &codes::INVALID_OPERANDS].contains(&diagnostic.code)
            && let Some(mark) = foreign_punctuation(sources, line)
        {
            strays.entry(line).or_insert_with(|| Some(*stray_character(sources, mark)));
        }
        strays.get_mut(&line).is_none_or(|stray| stray.take().map(|stray| *diagnostic = stray).is_some())
    });
}

fn foreign_punctuation(sources: &Sources, line: Span) -> Option<Span> {
    let code = str::from_utf8(sources.text(line)).ok()?.split(['\'', '"', '`', ';']).next()?;
    let start = line.start + code.find(|character: char| !character.is_ascii() && !character.is_alphanumeric())? as u32;
    Some(Span::new(start, start + 1))
}

/// For each diagnostic, the position of another whose mistake accounts for it.
pub fn causes(diagnostics: &[Diagnostic], sources: &Sources) -> Vec<Option<usize>> {
    let errors = || diagnostics.iter().enumerate().filter(|(_, diagnostic)| diagnostic.is_error());
    let mut causes = vec![None; diagnostics.len()];

    let missing_model = errors().find(|(_, error)| error.code == &codes::MISSING_MODEL).map(|(position, _)| position);
    let mut first_to_lack = FxHashMap::default();
    for (position, error) in errors() {
        let lacks_segment = [&codes::MISSING_MODEL, &codes::MISPLACED].contains(&error.code);
        let first = match (missing_model, what_is_lacking(error)) {
            (Some(first), _) if lacks_segment && first <= position => first,
            (_, Some(lacking)) => *first_to_lack.entry(lacking).or_insert(position),
            _ => continue,
        };
        causes[position] = (first != position).then_some(first);
    }

    // Without the line that opens or closes a part of the program, what follows seems to be in the wrong place.
    if let Some((first, _)) = errors().find(|(_, error)| spoils_frame(error)) {
        let of_frame = [&codes::MISSING_MODEL, &codes::MISPLACED, &codes::MISSING_ASSUME, &codes::UNBALANCED_BLOCK];
        for (position, _) in errors().filter(|(position, error)| *position > first && of_frame.contains(&error.code)) {
            causes[position] = Some(causes[first].unwrap_or(first));
        }
    }

    // A line that fails may not define the name that it starts with.
    let is_about_name = |error: &Diagnostic| [&codes::UNDEFINED_SYMBOL, &codes::BAD_EXPRESSION].contains(&error.code);
    let mut failed_names = FxHashMap::default();
    for (position, error) in errors().filter(|(_, error)| !is_about_name(error)) {
        failed_names.entry(first_word(sources, error.span)).or_insert(causes[position].unwrap_or(position));
    }
    for (position, error) in errors().filter(|(_, error)| is_about_name(error) && !error.span.is_empty()) {
        causes[position] =
            failed_names.get(&sources.text(error.span).to_ascii_lowercase()).copied().or(causes[position]);
    }
    causes
}

/// Whether an error is mended by writing a directive that opens or closes a part of the program.
fn spoils_frame(error: &Diagnostic) -> bool {
    const FRAME: [&str; 9] = [".model", ".data", ".code", "model", "dataseg", "codeseg", "segment", "proc", "endp"];
    let mut words = error.fixes.iter().flat_map(|fix| fix.replacement.split(' '));
    [&codes::UNKNOWN_INSTRUCTION, &codes::SYNTAX].contains(&error.code)
        && words.any(|word| FRAME.iter().any(|known| known.eq_ignore_ascii_case(word)))
}

/// Text that is the same for all the errors that one added directive or definition would mend.
fn what_is_lacking(error: &Diagnostic) -> Option<&String> {
    let is_any = |codes: &[&Code]| codes.contains(&error.code);
    // An error with a fix is mended on its own line.
    if !error.fixes.is_empty() {
        None
    } else if is_any(&[&codes::MISPLACED, &codes::MISSING_ASSUME, &codes::WRONG_PROCESSOR]) {
        error.help.first()
    } else {
        is_any(&[&codes::UNDEFINED_SYMBOL, &codes::UNKNOWN_INSTRUCTION]).then_some(&error.message)
    }
}

fn line_of(sources: &Sources, span: Span) -> Span {
    let region = sources.region(span).0;
    let (before, after) = (Span::new(region.start, span.start), Span::new(span.start, region.end));
    let start = memchr::memrchr2(b'\n', b'\r', sources.text(before)).map_or(0, |at| at + 1);
    let length = memchr::memchr2(b'\n', b'\r', sources.text(after)).unwrap_or(after.len());
    Span::new(region.start + start as u32, span.start + length as u32)
}

fn first_word(sources: &Sources, span: Span) -> Vec<u8> {
    let line = sources.text(line_of(sources, span));
    let word = line[statement(line)].iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"_@$?.".contains(byte));
    word.map(u8::to_ascii_lowercase).collect()
}
