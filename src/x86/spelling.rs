//! How each dialect writes the things that a message about an instruction may suggest.

use super::{Cpu, Size};

#[derive(Debug, PartialEq, Eq)]
pub struct Spelling {
    /// The words that give memory each of [`Size::ALL`].
    sizes: [&'static str; 6],
    /// Whether the size goes inside the brackets, as in `[byte bx]`.
    size_in_brackets: bool,
    /// What comes before the processor's number in the directive that allows it.
    processor: Option<&'static str>,
    /// Whether naming a 386 also makes the segments opened after it 32-bit.
    pub(super) processor_sets_width: bool,
}

impl Spelling {
    pub const MASM: Spelling = Spelling {
        sizes: ["byte ptr", "word ptr", "dword ptr", "fword ptr", "qword ptr", "tbyte ptr"],
        size_in_brackets: false,
        processor: Some("."),
        processor_sets_width: true,
    };
    pub const IDEAL: Spelling = Spelling {
        sizes: ["byte", "word", "dword", "fword", "qword", "tbyte"],
        size_in_brackets: true,
        processor: Some("P"),
        processor_sets_width: false,
    };
    pub const A86: Spelling = Spelling {
        sizes: ["B", "W", "D", "P", "Q", "T"],
        size_in_brackets: false,
        processor: None,
        processor_sets_width: false,
    };
    pub const NASM: Spelling = Spelling {
        sizes: ["byte", "word", "dword", "far", "qword", "tword"],
        size_in_brackets: false,
        processor: Some("cpu "),
        processor_sets_width: false,
    };

    /// A memory operand's text with this size in place of any that it has.
    pub fn sized(&self, size: Size, operand: &str) -> String {
        let word = self.sizes[Size::ALL.iter().position(|&known| known == size).unwrap_or_default()];
        let operand = self.without_size(operand);
        match operand.strip_prefix('[') {
            Some(inside) if self.size_in_brackets => format!("[{word} {}", self.without_size(inside)),
            None if self.size_in_brackets && !operand.contains('[') => format!("[{word} {operand}]"),
            Some(_) if word.len() == 1 => format!("{word}{operand}"),
            _ => format!("{word} {operand}"),
        }
    }

    fn without_size<'a>(&self, text: &'a str) -> &'a str {
        let first_word = |text: &'a str| {
            let (word, rest) = text.split_at(text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len()));
            rest.starts_with([' ', '\t', '[']).then(|| (word, rest.trim_start()))
        };
        let is_size = |word: &str| self.sizes.iter().chain(&Self::IDEAL.sizes).any(|s| s.eq_ignore_ascii_case(word));
        let Some((_, rest)) = first_word(text).filter(|(word, _)| is_size(word)) else { return text };
        first_word(rest).filter(|(word, _)| word.eq_ignore_ascii_case("ptr")).map_or(rest, |(_, rest)| rest)
    }

    /// The directive that allows a processor's instructions, where the dialect has one.
    pub fn directive(&self, cpu: Cpu, privileged: bool) -> Option<String> {
        let number = match cpu {
            Cpu::Pentium => "586",
            Cpu::PentiumPro => "686",
            Cpu::Pentium4 => "prescott",
            _ => cpu.name(),
        };
        Some(format!("{}{number}{}", self.processor?, if privileged { "P" } else { "" }))
    }
}
