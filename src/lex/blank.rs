//! What counts as a blank in text that is not lexed, such as a macro's argument or a file's name.
//!
//! These are the blanks that the lexer skips, so a no-break space pasted from a web page is one here too. Latin-1 writes
//! it as the byte A0h, which in other code pages is a letter or part of one. So that byte is a blank only where no other
//! foreign byte touches it.

const NO_BREAK_SPACE: &[u8] = "\u{A0}".as_bytes();

#[inline]
fn is_ascii_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | b'\n' | 0x0B | 0x0C | 0)
}

/// Whether the run of foreign bytes that these start with is all A0h.
fn is_latin_1_space<'a>(bytes: impl Iterator<Item = &'a u8>) -> bool {
    // No word is made of more A0h than this.
    const TELLING_LENGTH: usize = 4;
    bytes.take(TELLING_LENGTH).take_while(|byte| !byte.is_ascii()).all(|&byte| byte == 0xA0)
}

/// The length of the blank that text starts with, or 0.
#[inline]
pub fn blank_length(text: &[u8]) -> usize {
    match text.first() {
        None | Some(b'!'..=b'~') => 0,
        Some(b' ') => 1,
        _ => rare_blank_length(text),
    }
}

fn rare_blank_length(text: &[u8]) -> usize {
    match text {
        [0xC2, 0xA0, ..] => 2,
        [0xA0, ..] => is_latin_1_space(text.iter()).into(),
        _ => text.first().is_some_and(|&byte| is_ascii_blank(byte)).into(),
    }
}

/// Counts the spaces that text starts with, eight at a time. It may stop short of a few at the very end.
#[inline]
pub fn leading_spaces(text: &[u8]) -> usize {
    let mut count = 0;
    while let Some(&eight) = text[count..].first_chunk() {
        let spaces = (u64::from_le_bytes(eight) ^ u64::from_le_bytes([b' '; 8])).trailing_zeros() as usize / 8;
        count += spaces;
        if spaces < 8 {
            break;
        }
    }
    count
}

/// The length of the foreign letters that text starts with.
pub fn foreign_length(text: &[u8]) -> usize {
    (0..text.len()).find(|&at| text[at].is_ascii() || text[at..].starts_with(NO_BREAK_SPACE)).unwrap_or(text.len())
}

#[inline]
pub fn trim_start(mut text: &[u8]) -> &[u8] {
    while let length @ 1.. = blank_length(text) {
        text = &text[length..];
    }
    text
}

#[inline]
pub fn trim_end(mut text: &[u8]) -> &[u8] {
    loop {
        text = match text {
            [before @ .., 0xC2, 0xA0] => before,
            [before @ .., 0xA0] if is_latin_1_space(text.iter().rev()) => before,
            [before @ .., byte] if is_ascii_blank(*byte) => before,
            _ => return text,
        };
    }
}

pub fn trim(text: &[u8]) -> &[u8] {
    trim_end(trim_start(text))
}

#[test]
fn a_letter_that_holds_the_byte_a0_is_no_blank() {
    assert_eq!(trim("\u{A0} voilà\u{A0}\t".as_bytes()), "voilà".as_bytes());
    assert_eq!(trim(b"\xA0\xA0name\xA0"), b"name");
    // "абба" in code page 866.
    assert_eq!(trim(b" \xA0\xA1\xA1\xA0 "), b"\xA0\xA1\xA1\xA0");
}
