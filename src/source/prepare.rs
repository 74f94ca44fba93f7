//! Takes off what an editor wraps around a program's text, and notices a file that has no text at all.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::{Sources, Span};
use crate::diagnostic::{Problem, codes};

/// DOS editors end a file with this byte, and may leave anything after it.
pub const CTRL_Z: u8 = 0x1A;

/// The text of a saved file: no byte-order mark, UTF-8 in place of UTF-16, and nothing from a closing Ctrl-Z on.
pub fn prepare(mut bytes: Vec<u8>) -> Vec<u8> {
    match Encoding::for_bom(&bytes).or_else(|| unmarked_utf16(&bytes).map(|encoding| (encoding, 0))) {
        Some((encoding, mark)) if encoding == UTF_8 => drop(bytes.drain(..mark)),
        Some((encoding, mark)) => bytes = encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned().into(),
        None => {}
    }
    bytes.truncate(end_of_text(&bytes));
    bytes
}

/// The first Ctrl-Z in code ends the text. In a string or a comment it is an arrow, as it is to TASM and A86.
fn end_of_text(text: &[u8]) -> usize {
    let mut unread = 0;
    while let Some(found) = memchr::memchr(CTRL_Z, &text[unread..]).map(|at| unread + at) {
        let start = memchr::memrchr2(b'\r', b'\n', &text[..found]).map_or(0, |at| at + 1);
        let end = memchr::memchr2(b'\r', b'\n', &text[found..]).map_or(text.len(), |at| found + at);
        if let Some(at) = ctrl_z_in_code(&text[start..end]) {
            return start + at;
        }
        unread = end;
    }
    text.len()
}

fn ctrl_z_in_code(line: &[u8]) -> Option<usize> {
    let mut at = 0;
    loop {
        match *line.get(at)? {
            CTRL_Z => return Some(at),
            b';' => return None,
            quote @ (b'\'' | b'"') => at += memchr::memchr(quote, &line[at + 1..]).map_or(1, |length| length + 2),
            _ => at += 1,
        }
    }
}

/// In UTF-16, every other byte of plain text is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = bytes.get(..16)?;
    let has_text_at = |half: usize| {
        start.chunks(2).all(|unit| unit[1 - half] == 0 && (unit[half].is_ascii_graphic() || is_blank(unit[half])))
    };
    [UTF_16LE, UTF_16BE].into_iter().enumerate().find_map(|(half, encoding)| has_text_at(half).then_some(encoding))
}

fn is_blank(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == 0x0B
}

/// The error for a file that is empty or binary. Only its start is looked at.
pub fn not_assembly(sources: &Sources, file: Span) -> Option<Problem> {
    let text = sources.text(file);
    let start = Span::new(file.start, file.start);
    if text.iter().all(|&byte| is_blank(byte)) {
        let help = "if you have written a program, save it in your editor first";
        return Some(codes::NOT_ASSEMBLY.at(start, "this file is empty").help(help));
    }
    let kind = known_format(text).or_else(|| is_binary(text).then_some("a binary file"))?;
    let help = "ea86 reads the plain text of a program, which is usually saved as NAME.asm";
    Some(codes::NOT_ASSEMBLY.at(start, format!("this is {kind}, not assembly source")).help(help))
}

fn known_format(text: &[u8]) -> Option<&'static str> {
    const SIGNATURES: [(&[u8], &str); 8] = [
        (b"\x7FELF", "a binary file (a Linux program)"),
        (b"\x89PNG", "a binary file (a picture)"),
        (b"\xFF\xD8\xFF", "a binary file (a picture)"),
        (b"%PDF-", "a binary file (a PDF document)"),
        (b"PK\x03\x04", "a binary file (a ZIP archive or a Word document)"),
        (b"\xD0\xCF\x11\xE0", "a binary file (a Word document)"),
        (b"{\\rtf", "a rich-text document"),
        (b"<!DOCTYPE html", "a web page"),
    ];
    let text = text.trim_ascii_start();
    if text.starts_with(b"MZ") && text.iter().take(8).any(|&byte| byte == 0) {
        return Some("a binary file (an .EXE program)");
    }
    SIGNATURES.iter().find(|(signature, _)| text.starts_with(signature)).map(|&(_, kind)| kind)
}

/// Strings and comments may hold any byte, but the code around them has few that are not printable ASCII.
fn is_binary(text: &[u8]) -> bool {
    let sample = &text[..text.len().min(512)];
    let lines = sample.split(|byte| matches!(byte, b'\r' | b'\n'));
    let mut code: Vec<u8> =
        lines.flat_map(|line| line.iter().take_while(|byte| !b";'\"`".contains(byte))).copied().collect();
    // Some editors pad a file with zeros.
    match code.iter().rposition(|&byte| byte != 0) {
        Some(last) => code.truncate(last + 1),
        None => return text.iter().all(|&byte| byte == 0),
    }
    let mostly_odd = |code: &[u8]| {
        let controls = code.iter().filter(|&&byte| byte.is_ascii_control() && !is_blank(byte)).count();
        let high = code.iter().filter(|byte| !byte.is_ascii()).count();
        controls * 40 >= code.len() && (controls + high) * 4 >= code.len().max(8)
    };
    mostly_odd(&code) || mostly_odd(&code[..code.len().min(16)])
}
