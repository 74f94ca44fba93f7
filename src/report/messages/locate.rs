//! From a span to the file, line and column where it was written.

use std::ops::Range;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::printable::printable;
use crate::source::{Charset, FileId, Sources, Span, as_written};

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
