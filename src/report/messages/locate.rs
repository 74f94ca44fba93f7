//! From a span to the file, line and column where it was written.

use std::ops::Range;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::printable::printable;
use crate::source::{Charset, FileId, Origin, Sources, Span};

/// A source line, or the part of a long one around the mark, ready to print.
#[derive(Clone, Debug, Default)]
pub struct Excerpt {
    pub text: String,
    pub mark: Range<usize>,
}

/// A place in a file, with the decoded text of its line in three parts.
pub struct Place<'a> {
    pub file: &'a Path,
    pub line: usize,
    pub before: String,
    pub marked: String,
    pub after: String,
}

impl Place<'_> {
    pub fn column(&self) -> usize {
        self.before.chars().count() + 1
    }

    pub fn excerpt(&self) -> Excerpt {
        const MOST_CHARACTERS: usize = 120;
        let head = |text: &str| match text.char_indices().nth(MOST_CHARACTERS) {
            Some((at, _)) => format!("{}...", &text[..at]),
            None => text.to_owned(),
        };
        let before = match self.before.char_indices().nth_back(MOST_CHARACTERS) {
            Some((at, _)) => format!("...{}", &self.before[at..]),
            None => self.before.clone(),
        };
        let [before, marked, after] =
            [before, head(&self.marked), head(&self.after)].map(|part| part.chars().map(printable).collect::<String>());
        Excerpt { mark: before.len()..before.len() + marked.len(), text: before + &marked + after.trim_end() }
    }
}

/// Remembers where each file's lines start, so that a thousand messages cost one scan.
pub struct Locator<'a> {
    sources: &'a Sources,
    files: FxHashMap<FileId, (Vec<usize>, Charset)>,
}

impl<'a> Locator<'a> {
    pub fn new(sources: &'a Sources) -> Locator<'a> {
        Locator { sources, files: FxHashMap::default() }
    }

    pub fn place(&mut self, span: Span) -> Place<'a> {
        let span = as_written(self.sources, span).span;
        let (file, offset) = self.sources.written_at(span);
        let text = self.sources.text(self.sources.region(span).0);
        let (starts, charset) = self.files.entry(file).or_insert_with(|| (line_starts(text), Charset::guess(text)));
        // What is missing at the end of a file is shown after its last line.
        let mut offset = (offset as usize).min(text.len());
        if offset == text.len() {
            offset = text.trim_ascii_end().len();
        }
        let number = starts.partition_point(|&start| start <= offset);
        let start = starts[number - 1];
        let line = &text[start..];
        let line = &line[..memchr::memchr2(b'\r', b'\n', line).unwrap_or(line.len())];
        let mut mark = (offset - start).min(line.len())..(offset - start + span.len()).min(line.len());
        let mut charset = *charset;
        if let Ok(unicode) = str::from_utf8(line) {
            charset = Charset::guess(line);
            let boundary = |at: &usize| unicode.is_char_boundary(*at);
            mark = (0..=mark.start).rfind(boundary).unwrap_or(0)
                ..(mark.end..line.len()).find(boundary).unwrap_or(line.len());
        }
        let [before, marked, after] =
            [&line[..mark.start], &line[mark.clone()], &line[mark.end..]].map(|part| charset.decode(part).into_owned());
        Place { file: self.sources.path(file), line: number, before, marked, after }
    }
}

pub fn line_starts(text: &[u8]) -> Vec<usize> {
    let ends = memchr::memchr2_iter(b'\r', b'\n', text).filter(|&at| !text[at..].starts_with(b"\r\n"));
    std::iter::once(0).chain(ends.map(|at| at + 1)).collect()
}

/// A span in a file, found for a span that may lie in a generated line.
pub struct Written {
    pub span: Span,
    /// Whether the very text was found. If not, the span is the whole statement.
    pub is_exact: bool,
}

pub fn as_written(sources: &Sources, mut span: Span) -> Written {
    let mut is_exact = true;
    while let (generated, Origin::Line { written, .. }) = sources.region(span) {
        let start = (span.start - generated.start) as usize;
        let original = sources.text(written);
        let range = same_text(sources.text(generated), start..start + span.len(), original).filter(|_| is_exact);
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
