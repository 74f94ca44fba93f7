//! NASM's numbers, reals and strings, from their text.

use std::borrow::Cow;

use rustc_apfloat::Float;
use rustc_apfloat::ieee::{Double, Half, Quad, Single, X87DoubleExtended};

use crate::diagnostic::{Result, codes};
use crate::lex::{self, Real, RealFault, digits_value, is_name_byte};
use crate::source::{Sources, Span};

fn radix_of(letter: u8) -> u32 {
    match letter.to_ascii_lowercase() {
        b'b' | b'y' => 2,
        b'o' | b'q' => 8,
        b'd' | b't' => 10,
        b'h' | b'x' => 16,
        _ => 0,
    }
}

/// How much of `text` is one number. A sign is part of it only after the letter that starts an exponent.
pub fn number_length(text: &[u8]) -> usize {
    let mut is_hexadecimal = text.starts_with(b"$");
    let mut previous = 0u8;
    let goes_on = |&&byte: &&u8| {
        let starts_exponent = previous.eq_ignore_ascii_case(if is_hexadecimal { &b'p' } else { &b'e' });
        is_hexadecimal |= radix_of(byte) == 16;
        previous = byte;
        is_name_byte(byte) || byte == b'.' || (starts_exponent && matches!(byte, b'+' | b'-'))
    };
    text.iter().take_while(goes_on).count()
}

/// A number's value. There is none if it is a real.
#[inline]
pub fn integer(text: &[u8]) -> std::result::Result<Option<i64>, lex::BadNumber> {
    if text.len() <= 18 && text.iter().all(u8::is_ascii_digit) {
        return Ok(Some(text.iter().fold(0, |number, digit| number * 10 + i64::from(digit - b'0'))));
    }
    // Where both ends could name a base, as in `0b1h`, the greater is meant.
    let (before, after_prefix) = match text {
        [b'$', digits @ ..] => (16, digits),
        [b'0', letter, _, ..] => (radix_of(*letter), &text[2..]),
        _ => (0, text),
    };
    let after = text.last().map_or(0, |&letter| radix_of(letter));
    let value = match before.cmp(&after) {
        std::cmp::Ordering::Greater => digits_value(after_prefix, before),
        std::cmp::Ordering::Less => digits_value(&text[..text.len() - 1], after),
        std::cmp::Ordering::Equal => digits_value(text, 10),
    };
    match value {
        Ok(value) => Ok(Some(value as i64)),
        Err(_) if is_real(text, before == 16) => Ok(None),
        Err(fault) => Err(fault),
    }
}

fn is_real(text: &[u8], is_hexadecimal: bool) -> bool {
    let is_mark = |byte: &u8| matches!(byte, b'.' | b'p' | b'P');
    let decimal = || str::from_utf8(text).is_ok_and(|text| text.replace('_', "").parse::<f64>().is_ok());
    text.iter().any(is_mark) || (!is_hexadecimal && text.iter().any(|byte| matches!(byte, b'e' | b'E')) && decimal())
}

/// The bits of a real in a format of `unit` bytes.
pub fn real(sources: &Sources, span: Span, is_negative: bool, unit: u8) -> Result<u128> {
    let text = sources.quote(span).to_ascii_lowercase().replace(['_', '?'], "");
    let bits = match (unit, text.strip_suffix('p').or(text.strip_prefix("0p"))) {
        (10, Some(digits)) => packed_decimal(digits, is_negative),
        (2, None) => real_as::<Half>(&text, is_negative),
        (4, None) => real_as::<Single>(&text, is_negative),
        (8, None) => real_as::<Double>(&text, is_negative),
        (10, None) => real_as::<X87DoubleExtended>(&text, is_negative),
        (16, None) => real_as::<Quad>(&text, is_negative),
        _ => Err(RealFault::NoSuchSize),
    };
    bits.map_err(|fault| match fault {
        RealFault::Malformed => codes::BAD_NUMBER.at(span, format!("`{}` is not a number", sources.quote(span))),
        RealFault::TooLarge => codes::VALUE_OUT_OF_RANGE.at(span, format!("this is too large for {unit} bytes")),
        RealFault::NoSuchSize => codes::BAD_EXPRESSION
            .at(span, "this number cannot be stored in an item of this size")
            .help("a real goes in `dw`, `dd`, `dq`, `dt` or `do`, and packed decimal digits in `dt`"),
    })
}

fn real_as<F: Float>(text: &str, is_negative: bool) -> std::result::Result<u128, RealFault> {
    let signed = |value: F| Ok(if is_negative { -value } else { value }.to_bits());
    let hexadecimal = ["0x", "0h", "$"].into_iter().find_map(|prefix| text.strip_prefix(prefix));
    let text = match (text, hexadecimal) {
        ("infinity", _) => return signed(F::INFINITY),
        ("nan" | "qnan", _) => return signed(F::NAN),
        ("snan", _) => return signed(F::snan(Some(1))),
        _ if text.len() > Real::MOST_CHARACTERS => return Err(RealFault::Malformed),
        (_, Some(digits)) => format!("0x{digits}{}", if digits.contains('p') { "" } else { "p0" }),
        _ if text.parse::<f64>().is_err() => return Err(RealFault::Malformed),
        _ => text.to_owned(),
    };
    Real::convert::<F>(&text, is_negative).map(|real| real.bits)
}

/// Eighteen digits, two to a byte, and a byte for the sign.
fn packed_decimal(digits: &str, is_negative: bool) -> std::result::Result<u128, RealFault> {
    if !digits.bytes().all(|digit| digit.is_ascii_digit()) {
        return Err(RealFault::Malformed);
    }
    let nibbles = digits_value(digits.as_bytes(), 16).ok().filter(|nibbles| nibbles >> 72 == 0);
    Ok(nibbles.ok_or(RealFault::TooLarge)? | u128::from(is_negative) << 79)
}

/// The characters of a string token, which is needed at `at`.
pub fn characters(token: &[u8], at: Span) -> Result<Cow<'_, [u8]>> {
    let (characters, is_closed) = match token {
        [b'`', rest @ ..] => unescape(rest),
        _ => lex::unquote(token),
    };
    if !is_closed {
        return Err(codes::SYNTAX.at(at, "this string has no closing quote"));
    }
    if token[0] != b'`' && characters.len() + 2 != token.len() {
        let problem = codes::SYNTAX.at(at, "NASM does not read a doubled quote as a quote");
        return Err(problem.help("put the string in the other kind of quotes, as in \"it's\""));
    }
    Ok(characters)
}

/// A string token that holds any characters.
pub fn quoted(characters: &[u8]) -> Vec<u8> {
    let escaped = characters.iter().flat_map(|&byte| match byte {
        b'`' | b'\\' | ..b' ' => format!("\\x{byte:02x}").into_bytes(),
        _ => vec![byte],
    });
    [b'`'].into_iter().chain(escaped).chain([b'`']).collect()
}

/// Reads C's escapes, up to the closing backquote.
fn unescape(mut rest: &[u8]) -> (Cow<'_, [u8]>, bool) {
    let mut characters = Vec::new();
    loop {
        rest = match rest {
            [] | [b'`', ..] => return (characters.into(), !rest.is_empty()),
            [b'\\', after @ ..] if !after.is_empty() => &after[escape(after, &mut characters)..],
            [byte, after @ ..] => {
                characters.push(*byte);
                after
            }
        };
    }
}

/// Adds what the text after a backslash stands for, and says how long that text is.
fn escape(text: &[u8], characters: &mut Vec<u8>) -> usize {
    let (skipped, radix, most) = match text[0] {
        b'0'..=b'7' => (0, 8, 3),
        b'x' | b'X' => (1, 16, 2),
        b'u' => (1, 16, 4),
        b'U' => (1, 16, 8),
        _ => (1, 16, 0),
    };
    let digits = text[skipped..].iter().take(most).take_while(|&&digit| char::from(digit).is_digit(radix)).count();
    let value = digits_value(&text[skipped..skipped + digits], radix).unwrap_or(0) as u32;
    if digits == 0 {
        let control = b"abtnvfre".iter().position(|&letter| letter == text[0]);
        characters.push(control.map_or(text[0], |index| b"\x07\x08\t\n\x0B\x0C\r\x1B"[index]));
    } else if most > 3 {
        let character = char::from_u32(value).unwrap_or(char::REPLACEMENT_CHARACTER);
        characters.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
    } else {
        characters.push(value as u8);
    }
    skipped + digits
}
