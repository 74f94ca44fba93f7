//! Guesses which characters a file's bytes stand for, so that a message can show them.
//!
//! The guess serves display only. The bytes of a string reach the program as they stand, whatever is guessed here.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{EUC_JP, Encoding, GBK, UTF_8};
use oem_cp::code_table::DECODING_TABLE_CP437;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Charset {
    Standard(&'static Encoding),
    /// The IBM PC's own page, which the detector does not know.
    Pc,
}

impl Charset {
    pub fn guess(text: &[u8]) -> Charset {
        if str::from_utf8(text).is_ok() {
            return Charset::Standard(UTF_8);
        }
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        let telling_lines = text.split_inclusive(|byte| matches!(byte, b'\r' | b'\n')).filter(|line| !line.is_ascii());
        for line in telling_lines.take(100) {
            detector.feed(&line[..line.len().min(1000)], false);
        }
        match detector.guess(None, Utf8Detection::Deny) {
            // A little Chinese is taken for Japanese, and box drawing for pages that DOS and Windows never used.
            guess if guess == EUC_JP => Charset::Standard(GBK),
            guess if guess.name().starts_with("ISO") || guess.name().starts_with("KOI") => Charset::Pc,
            guess => Charset::Standard(guess),
        }
    }

    pub fn decode(self, text: &[u8]) -> Cow<'_, str> {
        match (str::from_utf8(text), self) {
            (Ok(plain), _) if plain.is_ascii() => plain.into(),
            (_, Charset::Standard(encoding)) => encoding.decode_without_bom_handling(text).0,
            (_, Charset::Pc) => oem_cp::decode_string_complete_table(text, &DECODING_TABLE_CP437).into(),
        }
    }

    /// The character that `text` starts with, and how many bytes it takes.
    pub fn first_character(self, text: &[u8]) -> Option<(char, usize)> {
        (1..=text.len().min(4)).find_map(|length| {
            let first = self.decode(&text[..length]).chars().next()?;
            (first != char::REPLACEMENT_CHARACTER).then_some((first, length))
        })
    }
}
