//! Makes text from a source file safe to print.
//!
//! A control byte could move the cursor or clear the screen, and an invisible mark could reorder the line. Each is
//! shown as one visible character, so that columns stay true.

pub fn printable(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\t' => character,
        '\0'..='\x1F' => char::from_u32(CONTROL_PICTURES + u32::from(character)).unwrap_or('?'),
        '\x7F'..='\u{9F}'
        | '\u{AD}'
        | '\u{200B}'..='\u{200F}'
        | '\u{2028}'..='\u{202E}'
        | '\u{2060}'..='\u{2069}'
        | '\u{FEFF}' => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// Printable text of a readable length: a message may quote a name a megabyte long.
pub fn one_line(text: &str) -> String {
    const KEPT_AT_EACH_END: usize = 250;
    let head_end = text.char_indices().nth(KEPT_AT_EACH_END).map_or(text.len(), |(at, _)| at);
    let tail_start = text.char_indices().nth_back(KEPT_AT_EACH_END).map_or(0, |(at, _)| at);
    let parts = if head_end < tail_start { [&text[..head_end], "...", &text[tail_start..]] } else { [text, "", ""] };
    parts.into_iter().flat_map(str::chars).map(printable).collect()
}

pub fn lines(text: &str) -> String {
    text.split('\n').map(one_line).collect::<Vec<_>>().join("\n")
}
