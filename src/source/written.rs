//! From a span in a line that the assembler made, back to the text that somebody wrote.
//!
//! A made line remembers only which line it came from, so a part of it is found there again by comparing the two.

use std::ops::Range;

use super::{Origin, Sources, Span};

/// A span in a file, found for a span that may lie in a generated line.
pub struct Written {
    pub span: Span,
    /// Whether the very text was found, or the text that it stands for. If not, the span is the whole statement.
    pub is_exact: bool,
}

pub fn as_written(sources: &Sources, mut span: Span) -> Written {
    let mut is_exact = true;
    while let (generated, Origin::Line { written, called_at }) = sources.region(span) {
        let start = (span.start - generated.start) as usize;
        let (generated, mark, original) = (sources.text(generated), start..start + span.len(), sources.text(written));
        let by_position = || last_operand(generated, mark.clone(), original).filter(|_| called_at.is_none());
        let range = same_text(generated, mark.clone(), original).or_else(by_position).filter(|_| is_exact);
        is_exact = range.is_some();
        let range = range.unwrap_or_else(|| statement(original));
        span = Span::new(written.start + range.start as u32, written.start + range.end as u32);
    }
    Written { span, is_exact }
}

/// Where the part `mark` of a generated line stands in the line it was made from.
fn same_text(generated: &[u8], mark: Range<usize>, original: &[u8]) -> Option<Range<usize>> {
    let text = generated.get(mark.clone())?;
    let is_word =
        |at: usize| original.get(at).is_some_and(|byte| byte.is_ascii_alphanumeric() || b"_@$?".contains(byte));
    let splits_word = |at: usize| at > 0 && is_word(at - 1) && is_word(at);
    let stands_alone = |range: &Range<usize>| !splits_word(range.start) && !splits_word(range.end);
    if original.starts_with(&generated[..mark.end]) && stands_alone(&mark) {
        return Some(mark);
    }
    let code = &original[..statement(original).end];
    let mut found = memchr::memmem::find_iter(code, text).map(|at| at..at + text.len()).filter(stands_alone);
    found.next().filter(|_| !text.is_empty() && found.next().is_none())
}

/// Where `DGROUP` stands in `mov ds, @data`: the two statements are the same up to their last operand.
fn last_operand(generated: &[u8], mark: Range<usize>, original: &[u8]) -> Option<Range<usize>> {
    let before = generated.get(..mark.start)?.trim_ascii_start();
    let is_last = mark.end == statement(generated).end && before.trim_ascii_end().ends_with(b",");
    let code = &original[..statement(original).end];
    let start = memchr::memmem::find(code, before).filter(|_| is_last)? + before.len();
    (start < code.len()).then_some(start..code.len())
}

/// A line without its indent and its comment.
pub fn statement(line: &[u8]) -> Range<usize> {
    let mut quote = None;
    let comment = line.iter().position(|&byte| {
        match (quote, byte) {
            (None, b'\'' | b'"') => quote = Some(byte),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
        quote.is_none() && byte == b';'
    });
    let code = line[..comment.unwrap_or(line.len())].trim_ascii_end();
    code.len() - code.trim_ascii_start().len()..code.len()
}
