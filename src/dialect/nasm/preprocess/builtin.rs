//! The macros that NASM defines by itself, such as `__LINE__`. The version is that of the NASM whose bytes ea86 gives.

use super::Reader;
use super::word::Word;
use crate::clock::Clock;
use crate::diagnostic::{Result, codes};
use crate::dialect::nasm::keyword::Keyword;
use crate::lex::Name;
use crate::source::{Origin, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    File,
    Line,
    Bits,
    /// These two are strings, and have twins that are numbers. All are in UTC.
    Date,
    Time,
    DateNumber,
    TimeNumber,
    PosixTime,
    /// `__utf16__("text")` and its kin.
    Unicode {
        unit: u8,
        is_big_endian: bool,
    },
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
            b"date" => Some(Builtin::Date),
            b"time" => Some(Builtin::Time),
            b"date_num" => Some(Builtin::DateNumber),
            b"time_num" => Some(Builtin::TimeNumber),
            b"posix_time" => Some(Builtin::PosixTime),
            b"utf16" | b"utf16le" | b"utf16be" => {
                Some(Builtin::Unicode { unit: 2, is_big_endian: name.ends_with(b"be") })
            }
            b"utf32" | b"utf32le" | b"utf32be" => {
                Some(Builtin::Unicode { unit: 4, is_big_endian: name.ends_with(b"be") })
            }
            _ => FIXED.iter().position(|(known, _)| known.as_bytes() == name).map(|index| Builtin::Fixed(index as u8)),
        }
    }
}

impl Reader<'_> {
    pub(super) fn builtin(&mut self, name: Name, line: Span) -> Result<Option<Vec<Word>>> {
        let Keyword::Builtin(builtin) = self.names.keyword(name) else { return Ok(None) };
        let clock = Clock::at(self.input.options.unix_time);
        Ok(Some(match builtin {
            Builtin::Date => self.words_for_string(date(&clock, "-").as_bytes(), line)?,
            Builtin::Time => self.words_for_string(clock.time().as_bytes(), line)?,
            Builtin::DateNumber => self.split_into_words(date(&clock, "").as_bytes()),
            Builtin::TimeNumber => self.split_into_words(clock.time().replace(':', "").as_bytes()),
            Builtin::PosixTime => self.words_for_number(self.input.options.unix_time),
            Builtin::Unicode { .. } => return Ok(None),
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

    /// The string of a string's characters in UTF-16 or UTF-32.
    pub(super) fn unicode(&mut self, string: &[Word], unit: u8, is_big_endian: bool, line: Span) -> Result<Vec<Word>> {
        let text = String::from_utf8(self.string_in(string, line)?);
        let text = text.map_err(|_| codes::BAD_EXPRESSION.at(line, "only a string in UTF-8 can be converted"))?;
        let mut bytes: Vec<u8> = match unit {
            2 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ => text.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
        };
        if is_big_endian {
            bytes.chunks_mut(unit.into()).for_each(<[u8]>::reverse);
        }
        self.words_for_string(&bytes, line)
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

fn date(clock: &Clock, separator: &str) -> String {
    let [year, month, day] = clock.year_month_day();
    format!("{year:04}{separator}{month:02}{separator}{day:02}")
}
