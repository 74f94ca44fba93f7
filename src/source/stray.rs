//! Names a character that has no place in code.
//!
//! Most come from a word processor, a web page or a keyboard left in another language, and look just like the
//! character that was meant. So the message must say what the eye cannot see.

use encoding_rs::WINDOWS_1252;

use super::{Charset, Origin, Sources, Span};
use crate::diagnostic::{Problem, codes};

/// Characters, what to call them, and the ASCII that was meant.
const PUNCTUATION: [(&str, &str, &str); 12] = [
    ("‘’‚‛", "a curly quote", "'"),
    ("“”„‟", "a curly quote", "\""),
    ("´′", "an accent", "'"),
    ("«»″", "a typographic quote", "\""),
    ("‐‑‒–—―−", "a dash", "-"),
    ("、", "an ideographic comma", ","),
    ("。", "an ideographic full stop", "."),
    ("【", "a full-width bracket", "["),
    ("】", "a full-width bracket", "]"),
    ("×", "a multiplication sign", "*"),
    ("\u{A0}\u{2002}\u{2003}\u{2009}\u{202F}\u{3000}", "a special space", " "),
    ("\u{AD}\u{200B}\u{200C}\u{200D}\u{200E}\u{200F}\u{202A}\u{202B}\u{202C}\u{2060}\u{FEFF}", "an invisible mark", ""),
];

/// An alphabet, its letters that look Latin, and the Latin letters that they look like.
const LOOK_ALIKES: [(&str, &str, &str); 2] = [
    ("Cyrillic", "АВЕКМНОРСТХУІЅЈаеорсхуіѕјкм", "ABEKMHOPCTXYISJaeopcxyisjkm"),
    ("Greek", "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧον", "ABEZHIKMNOPTYXov"),
];

/// The error for the character that starts at `at`.
pub fn stray_character(sources: &Sources, at: Span) -> Problem {
    let end = sources.region(at).0.end;
    let rest = sources.text(Span::new(at.start, end));
    let charset = charset_at(sources, at, rest);
    let Some((character, length)) = charset.first_character(rest) else {
        let byte = rest.first().copied().unwrap_or_default();
        return codes::STRAY_CHARACTER.at(at, format!("the byte {byte:02X}h cannot stand in code"));
    };
    let span = Span::new(at.start, at.start + length as u32);
    let number = u32::from(character);
    if character.is_control() {
        let message = format!("the control byte {number:02X}h cannot stand in code");
        return codes::STRAY_CHARACTER.at(span, message).help("delete it; your editor may not show it").fix(span, "");
    }
    if character.is_ascii() {
        return codes::STRAY_CHARACTER.at(span, format!("`{character}` has no meaning here"));
    }
    let Some((name, meant)) = what_was_meant(character) else {
        return codes::STRAY_CHARACTER
            .at(span, format!("`{character}` (U+{number:04X}) cannot stand in code"))
            .help("names use the letters A to Z; other text belongs in quotes, or in a comment after `;`");
    };
    let (shown, help) = match meant.as_str() {
        "" => (format!("U+{number:04X}"), "delete it".to_owned()),
        " " => (format!("U+{number:04X}"), "type a plain space instead".to_owned()),
        _ => (format!("`{character}` (U+{number:04X})"), format!("type the plain ASCII `{meant}` instead")),
    };
    let problem = codes::STRAY_CHARACTER.at(span, format!("{shown} is {name}")).help(help).fix(span, &meant);
    if !matches!(meant.as_str(), "'" | "\"") {
        return problem;
    }
    match closing_quote(charset, sources, Span::new(span.end, end)) {
        Some(closing) => problem.fix(closing, meant),
        None => problem,
    }
}

fn charset_at(sources: &Sources, mut at: Span, rest: &[u8]) -> Charset {
    let line = rest.split(|byte| matches!(byte, b'\r' | b'\n')).next().unwrap_or_default();
    if str::from_utf8(line).is_ok() {
        return Charset::guess(line);
    }
    // Word's quotes and dashes, alone in a file, are too little for the detector to go on.
    if matches!(line, [0x91..=0x94 | 0x96 | 0x97, 0..0x80, ..] | [0x91..=0x94]) {
        return Charset::Standard(WINDOWS_1252);
    }
    loop {
        match sources.region(at) {
            (file, Origin::File { .. }) => return Charset::guess(sources.text(file)),
            (_, Origin::Line { written, .. }) => at = written,
        }
    }
}

fn what_was_meant(character: char) -> Option<(String, String)> {
    if let Some((_, name, meant)) = PUNCTUATION.iter().find(|(characters, ..)| characters.contains(character)) {
        return Some((name.to_string(), meant.to_string()));
    }
    if ('！'..='～').contains(&character) {
        // Unicode keeps the full-width forms in ASCII's order.
        let plain = char::from_u32(u32::from(character) - u32::from('！') + u32::from('!'))?;
        let name = match plain {
            ',' => "comma",
            ';' => "semicolon",
            ':' => "colon",
            '(' | ')' | '[' | ']' => "bracket",
            '\'' | '"' => "quote",
            _ => "character",
        };
        return Some((format!("a full-width {name}"), plain.to_string()));
    }
    LOOK_ALIKES.iter().find_map(|(alphabet, letters, latin)| {
        let (_, plain) = letters.chars().zip(latin.chars()).find(|&(letter, _)| letter == character)?;
        Some((format!("a {alphabet} letter that looks like the Latin `{plain}`"), plain.to_string()))
    })
}

/// The next curly quote on the line, which a fix must straighten too.
fn closing_quote(charset: Charset, sources: &Sources, mut rest: Span) -> Option<Span> {
    loop {
        let (character, length) = charset.first_character(sources.text(rest))?;
        let here = Span::new(rest.start, rest.start + length as u32);
        match character {
            '\r' | '\n' => return None,
            _ if what_was_meant(character).is_some_and(|(_, meant)| meant == "'" || meant == "\"") => {
                return Some(here);
            }
            _ => rest.start = here.end,
        }
    }
}
