//! The bytes that a string puts in the program.
//!
//! They are the bytes in the file, unless the user asks for a DOS code page. A modern editor saves `é` as two bytes of
//! UTF-8, which DOS shows as two wrong characters, so such a string is either converted or warned about.

use std::borrow::Cow;

use oem_cp::code_table as tables;

use super::Span;
use crate::diagnostic::{Diagnostics, codes};

/// A DOS character set to which UTF-8 strings can be converted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CodePage {
    /// The original IBM PC's.
    Cp437,
    /// Western European.
    Cp850,
    /// Central European.
    Cp852,
    /// Hebrew.
    Cp862,
    /// Cyrillic.
    Cp866,
}

/// What every page draws for the bytes 1 to 31.
const CONTROL_GLYPHS: &str = "☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";

impl CodePage {
    const ALL: [CodePage; 5] = [CodePage::Cp437, CodePage::Cp850, CodePage::Cp852, CodePage::Cp862, CodePage::Cp866];

    /// The number by which DOS knows the page.
    pub fn number(self) -> u16 {
        self.number_and_upper_half().0
    }

    fn number_and_upper_half(self) -> (u16, &'static [char; 128]) {
        match self {
            CodePage::Cp437 => (437, &tables::DECODING_TABLE_CP437),
            CodePage::Cp850 => (850, &tables::DECODING_TABLE_CP850),
            CodePage::Cp852 => (852, &tables::DECODING_TABLE_CP852),
            CodePage::Cp862 => (862, &tables::DECODING_TABLE_CP862),
            CodePage::Cp866 => (866, &tables::DECODING_TABLE_CP866),
        }
    }

    fn encode(self, character: char) -> Option<u8> {
        if character.is_ascii() {
            return Some(character as u8);
        }
        let upper = self.number_and_upper_half().1.iter().position(|&known| known == character);
        let glyph = || CONTROL_GLYPHS.chars().position(|known| known == character);
        upper.map(|index| 0x80 + index as u8).or_else(|| glyph().map(|index| 1 + index as u8))
    }

    fn first_that_has(text: &str) -> Option<CodePage> {
        CodePage::ALL.into_iter().find(|page| text.chars().all(|character| page.encode(character).is_some()))
    }
}

/// The bytes to emit for the string `text`, which stands at `at`.
#[inline]
pub fn string_bytes<'a>(
    text: &'a [u8],
    at: Span,
    page: Option<CodePage>,
    diagnostics: &mut Diagnostics,
) -> Cow<'a, [u8]> {
    if text.is_ascii() {
        return text.into();
    }
    match (str::from_utf8(text), page) {
        (Ok(unicode), Some(page)) => return convert(unicode, at, page, diagnostics).into(),
        (Ok(unicode), None) => warn_once(unicode, at, diagnostics),
        // The file is already in a DOS or Windows page.
        (Err(_), _) => {}
    }
    text.into()
}

fn convert(text: &str, at: Span, page: CodePage, diagnostics: &mut Diagnostics) -> Vec<u8> {
    if let Some(lacking) = text.chars().find(|&character| page.encode(character).is_none()) {
        let message = format!("code page {} has no `{lacking}` (U+{:04X})", page.number(), u32::from(lacking));
        let help = match CodePage::first_that_has(text) {
            Some(other) => format!("`--codepage {}` has every character of this string", other.number()),
            None => "write it with characters that the page has".to_owned(),
        };
        diagnostics.push(codes::NOT_IN_CODE_PAGE.at(at, message).help(help));
    }
    text.chars().map(|character| page.encode(character).unwrap_or(b'?')).collect()
}

fn warn_once(text: &str, at: Span, diagnostics: &mut Diagnostics) {
    if diagnostics.iter().any(|earlier| earlier.code == &codes::UTF8_STRING) {
        return;
    }
    let Some(first) = text.chars().find(|character| !character.is_ascii()) else { return };
    let message = format!("`{first}` is {} bytes of UTF-8, which DOS will show garbled", first.len_utf8());
    let help = match CodePage::first_that_has(text) {
        Some(page) => format!("`--codepage {}` converts every string to that DOS character set", page.number()),
        None => "no page that `--codepage` offers has all of this string; plain ASCII shows everywhere".to_owned(),
    };
    diagnostics.push(codes::UTF8_STRING.at(at, message).help(help));
}
