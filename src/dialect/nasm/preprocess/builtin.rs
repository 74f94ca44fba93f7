//! The macros that NASM defines by itself, such as `__LINE__`. The version is that of the NASM whose bytes ea86 gives.

use super::Reader;
use super::word::Word;
use crate::diagnostic::Result;
use crate::dialect::nasm::keyword::Keyword;
use crate::lex::Name;
use crate::source::{Origin, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    File,
    Line,
    Bits,
    /// The date and the time, which are left undefined.
    Clock,
    /// A position in `FIXED`.
    Fixed(u8),
}

const FIXED: [(&str, &str); 8] = [
    ("output_format", "bin"),
    ("nasm_major", "2"),
    ("nasm_minor", "16"),
    ("nasm_subminor", "1"),
    ("nasm_patchlevel", "0"),
    ("nasm_version_id", "02100100h"),
    ("nasm_ver", "\"2.16.01\""),
    ("pass", "2"),
];

impl Builtin {
    /// `name` is without its underscores.
    pub fn named(name: &[u8]) -> Option<Builtin> {
        match name.strip_prefix(b"utc_").unwrap_or(name) {
            b"file" => Some(Builtin::File),
            b"line" => Some(Builtin::Line),
            b"bits" => Some(Builtin::Bits),
            b"date" | b"time" | b"date_num" | b"time_num" | b"posix_time" => Some(Builtin::Clock),
            _ => FIXED.iter().position(|(known, _)| known.as_bytes() == name).map(|index| Builtin::Fixed(index as u8)),
        }
    }
}

impl Reader<'_> {
    pub(super) fn builtin(&mut self, name: Name, line: Span) -> Result<Option<Vec<Word>>> {
        let Keyword::Builtin(builtin) = self.names.keyword(name) else { return Ok(None) };
        Ok(Some(match builtin {
            Builtin::Clock => return Ok(None),
            Builtin::Fixed(index) => self.split_into_words(FIXED[usize::from(index)].1.as_bytes()),
            Builtin::Bits => self.words_for_number(self.mode.width.bits().into()),
            Builtin::File => {
                let path = self.sources.path(self.sources.written_at(line).0).to_owned();
                self.words_for_string(path.as_os_str().as_encoded_bytes(), line)?
            }
            Builtin::Line => {
                let above = self.text_above(line);
                self.charge(0, above.len() / 256, line)?;
                let ends = |end| memchr::memchr_iter(end, self.sources.text(above)).count();
                self.words_for_number(1 + ends(b'\n').max(ends(b'\r')) as i64)
            }
        }))
    }

    /// From the start of the file in which a line was written to that line.
    fn text_above(&self, mut line: Span) -> Span {
        loop {
            match self.sources.region(line) {
                (file, Origin::File { .. }) => return Span::new(file.start, line.start),
                (_, Origin::Line { written, .. }) => line = written,
            }
        }
    }
}
