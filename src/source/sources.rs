//! The text of a build, and where each piece of it came from.
//!
//! Files and the lines that macros produce are appended to one buffer. Each piece is a *region* that remembers its
//! origin, so a [`Span`] can always be traced back to a line that somebody wrote.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::Span;
use crate::growth::LongList;
use crate::limits;

/// One file, however often it is included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileId(pub u32);

#[derive(Clone, Copy, Debug)]
pub enum Origin {
    File {
        file: FileId,
        included_at: Option<Span>,
    },
    /// A line made from the line `written`: by the macro call or repeat block at `called_at`, or, with no call, by
    /// replacing text equates in it or generating code for it.
    Line {
        written: Span,
        called_at: Option<Span>,
    },
}

#[derive(Clone, Copy, Debug)]
struct Region {
    start: u32,
    origin: Origin,
}

/// Macros and includes have produced more than [`limits`] allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overflow {
    Lines,
    Text,
    LineLength,
}

#[derive(Default)]
pub struct Sources {
    text: Vec<u8>,
    regions: Vec<Region>,
    paths: Vec<PathBuf>,
    expanded_lines: usize,
    expanded_text: usize,
}

impl Sources {
    /// Adds a file named on the command line. The text must already be free of a byte-order mark and Ctrl-Z.
    pub fn add_file(&mut self, path: &Path, text: Vec<u8>) -> Result<Span, Overflow> {
        if self.text.len() + text.len() > limits::SOURCE_TEXT {
            return Err(Overflow::Text);
        }
        let start = self.open_file(path, None);
        if self.text.is_empty() {
            self.text = text;
        } else {
            self.text.extend_from_slice(&text);
        }
        Ok(Span::new(start, self.end()))
    }

    pub fn add_include(&mut self, path: &Path, text: &[u8], included_at: Span) -> Result<Span, Overflow> {
        self.charge(1 + memchr::memchr_iter(b'\n', text).count(), text.len())?;
        let start = self.open_file(path, Some(included_at));
        self.text.extend_from_slice(text);
        Ok(Span::new(start, self.end()))
    }

    /// Adds one line that the assembler made; see [`Origin::Line`].
    pub fn add_line(&mut self, text: &[u8], written: Span, called_at: Option<Span>) -> Result<Span, Overflow> {
        let mut line = self.start_line(written, called_at);
        line.push(text);
        line.finish()
    }

    /// The same, for a line that is put together from parts.
    #[inline]
    pub fn start_line(&mut self, written: Span, called_at: Option<Span>) -> NewLine<'_> {
        let start = self.open_region(Origin::Line { written, called_at });
        let room = limits::EXPANDED_LINE_LENGTH.max(2 * written.len());
        NewLine { sources: self, start, length: 0, room }
    }

    /// Takes back the line that was added last. No span may be left in it.
    #[inline]
    pub fn drop_last_line(&mut self) {
        if let Some(region) = self.regions.pop() {
            self.text.truncate((region.start as usize).saturating_sub(1));
        }
    }

    /// Counts work that adds no line, such as a turn of an empty loop, against the same limits.
    #[inline]
    pub fn charge(&mut self, lines: usize, bytes: usize) -> Result<(), Overflow> {
        self.expanded_lines = self.expanded_lines.saturating_add(lines);
        self.expanded_text = self.expanded_text.saturating_add(bytes);
        if self.expanded_lines > limits::EXPANDED_LINES {
            Err(Overflow::Lines)
        } else if self.expanded_text > limits::EXPANDED_TEXT {
            Err(Overflow::Text)
        } else {
            Ok(())
        }
    }

    /// Counts a long line as several. The first has been counted when it was added.
    #[inline]
    pub fn charge_tokens(&mut self, count: usize) -> Result<(), Overflow> {
        match count / limits::TOKENS_IN_A_LINE {
            0 | 1 => Ok(()),
            lines => self.charge(lines - 1, 0),
        }
    }

    /// Starts the count of expanded lines afresh, for an attempt at the source in another dialect.
    pub fn renew_limits(&mut self) {
        (self.expanded_lines, self.expanded_text) = (0, 0);
    }

    #[inline]
    pub fn text(&self, span: Span) -> &[u8] {
        self.text.get(span.range()).unwrap_or_default()
    }

    /// The text of a span, for quoting in a message.
    pub fn quote(&self, span: Span) -> Cow<'_, str> {
        String::from_utf8_lossy(self.text(span).trim_ascii())
    }

    pub fn path(&self, file: FileId) -> &Path {
        &self.paths[file.0 as usize]
    }

    /// Every file that was read, includes too.
    pub fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    /// The whole region that a span lies in, and its origin.
    pub fn region(&self, span: Span) -> (Span, Origin) {
        let next = self.regions.partition_point(|region| region.start <= span.start).max(1);
        let end = self.regions.get(next).map_or(self.end(), |region| region.start - 1);
        let region = self.regions[next - 1];
        (Span::new(region.start, end), region.origin)
    }

    /// The file in which a span's line was written, and an offset within that line. Unlike the span itself, this is
    /// the same each time the source is read.
    pub fn written_at(&self, mut span: Span) -> (FileId, u32) {
        loop {
            match self.region(span) {
                (whole, Origin::File { file, .. }) => return (file, span.start - whole.start),
                (_, Origin::Line { written, .. }) => span = written,
            }
        }
    }

    fn open_file(&mut self, path: &Path, included_at: Option<Span>) -> u32 {
        let index = self.paths.iter().position(|known| known == path).unwrap_or_else(|| {
            self.paths.push(path.to_owned());
            self.paths.len() - 1
        });
        self.open_region(Origin::File { file: FileId(index as u32), included_at })
    }

    #[inline]
    fn open_region(&mut self, origin: Origin) -> u32 {
        // A byte between regions keeps an empty span at the end of one from belonging to the next.
        if !self.regions.is_empty() {
            self.text.add(b'\n');
        }
        self.regions.add(Region { start: self.end(), origin });
        self.end()
    }

    fn end(&self) -> u32 {
        self.text.len() as u32
    }
}

/// A line that is growing at the end of the text.
pub struct NewLine<'a> {
    pub sources: &'a mut Sources,
    start: u32,
    /// All that it has been given. What goes beyond its room is dropped.
    length: usize,
    room: usize,
}

impl NewLine<'_> {
    #[inline]
    pub fn push(&mut self, text: &[u8]) {
        if self.takes(text.len()) {
            self.sources.text.extend_from_slice(text);
        }
    }

    /// Adds text that stands somewhere above.
    #[inline]
    pub fn copy(&mut self, span: Span) {
        if !span.is_empty() && self.takes(span.len()) {
            self.sources.text.extend_from_within(span.range());
        }
    }

    #[inline]
    fn takes(&mut self, length: usize) -> bool {
        self.length = self.length.saturating_add(length);
        !self.is_too_long()
    }

    #[inline]
    pub fn is_too_long(&self) -> bool {
        self.length > self.room
    }

    /// A line that is refused counts against the limits all the same, so that refusals too come to an end.
    #[inline]
    pub fn finish(self) -> Result<Span, Overflow> {
        let line = Span::new(self.start, self.sources.end());
        self.sources.charge(1, line.len())?;
        if self.is_too_long() { Err(Overflow::LineLength) } else { Ok(line) }
    }
}
