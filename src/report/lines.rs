//! The source as a reader would go through it, with all that the record says about each line.
//!
//! An included file stands below its INCLUDE, and a line that a macro made stands below the call. Only those that
//! emitted or defined something are there.

use std::collections::BTreeSet;

use super::messages::locate::line_starts;
use super::messages::printable;
use crate::program::{Item, Record, Symbol};
use crate::source::{Charset, FileId, Origin, Sources, Span, statement};

/// What one call makes beyond so many lines is counted to the last of them.
const MOST_LINES_OF_A_CALL: usize = 200;

pub struct Line<'a> {
    /// For a line that a macro made, these are the call's.
    pub file: FileId,
    pub number: usize,
    pub is_generated: bool,
    pub text: String,
    pub items: Vec<&'a Item>,
    pub symbols: Vec<&'a Symbol>,
    pub forward_references: Vec<Span>,
}

pub struct Lines<'a> {
    pub list: Vec<Line<'a>>,
    sources: &'a Sources,
    /// Where each line's text starts, and its place in the list, in the order of the text.
    starts: Vec<(u32, usize)>,
}

/// Includes and generated lines, each as the place in a file that led to it and the start of its own text.
type Insertions = BTreeSet<(u32, u32)>;

impl<'a> Lines<'a> {
    pub fn new(record: &'a Record, sources: &'a Sources, modules: &[Span]) -> Lines<'a> {
        let items = record.items.iter().map(|item| item.span);
        let names = record.symbols.iter().map(|symbol| symbol.name);
        let mut insertions = Insertions::new();
        for mut span in items.chain(names) {
            while let Some(cause) = cause_of(sources, span)
                && insertions.insert((cause.start, sources.region(shown(sources, span)).0.start))
            {
                span = cause;
            }
        }
        let mut lines = Lines { list: Vec::new(), sources, starts: Vec::new() };
        modules.iter().for_each(|&module| lines.add_file(module, &insertions));
        lines.starts.sort_unstable();
        record.items.iter().for_each(|item| lines.at(item.span).items.push(item));
        record.symbols.iter().for_each(|symbol| lines.at(symbol.name).symbols.push(symbol));
        record.forward_references.iter().for_each(|&name| lines.at(name).forward_references.push(name));
        lines
    }

    /// The place in the list of the line that a span belongs to.
    pub fn index_of(&self, span: Span) -> usize {
        let start = shown(self.sources, span).start;
        let after = self.starts.partition_point(|&(line_start, _)| line_start <= start);
        self.starts[after.saturating_sub(1)].1
    }

    fn at(&mut self, span: Span) -> &mut Line<'a> {
        let index = self.index_of(span);
        &mut self.list[index]
    }

    fn add_file(&mut self, whole: Span, insertions: &Insertions) {
        let (text, (file, _)) = (self.sources.text(whole), self.sources.written_at(whole));
        let (charset, starts) = (Charset::guess(text), line_starts(text));
        for (index, &start) in starts.iter().enumerate().filter(|&(_, &start)| start == 0 || start < text.len()) {
            let end = starts.get(index + 1).map_or(text.len(), |&next| next);
            let span = Span::new(whole.start + start as u32, whole.start + end as u32);
            self.add_line(span, charset, file, index + 1, false);
            let mut inserted: Vec<u32> = insertions.range((span.start, 0)..(span.end, 0)).map(|pair| pair.1).collect();
            inserted.sort_unstable();
            for (count, start) in inserted.into_iter().enumerate() {
                match self.sources.region(Span::new(start, start)) {
                    (included, Origin::File { .. }) => self.add_file(included, insertions),
                    (made, _) if count < MOST_LINES_OF_A_CALL => self.add_line(made, charset, file, index + 1, true),
                    _ => self.starts.push((start, self.list.len() - 1)),
                }
            }
        }
    }

    fn add_line(&mut self, span: Span, charset: Charset, file: FileId, number: usize, is_generated: bool) {
        let text = without_tabs(&printable::one_line(&charset.decode(self.sources.text(span).trim_ascii_end())));
        let (items, symbols, forward_references) = Default::default();
        self.starts.push((span.start, self.list.len()));
        self.list.push(Line { file, number, is_generated, text, items, symbols, forward_references });
    }
}

impl Line<'_> {
    /// The line without its comment, and with single spaces.
    pub fn statement(&self) -> String {
        let code = self.text.get(statement(self.text.as_bytes())).unwrap_or_default();
        let quoted = code.find(['\'', '"']).unwrap_or(code.len());
        let words: Vec<&str> = code[..quoted].split(' ').collect();
        let last = words.len() - 1;
        let kept = words.iter().enumerate().filter(|&(index, word)| !word.is_empty() || index == last);
        kept.map(|(_, word)| *word).collect::<Vec<_>>().join(" ") + &code[quoted..]
    }

    /// The item that gives the line its address.
    pub fn first_item(&self) -> Option<&Item> {
        self.items.iter().find(|item| item.size != 0).or(self.items.first()).copied()
    }

    /// Its number, marked if a macro made it.
    pub fn label(&self) -> String {
        format!("{}{}", self.number, if self.is_generated { "+" } else { "" })
    }
}

fn without_tabs(text: &str) -> String {
    let mut parts = text.split('\t');
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |line, part| format!("{line}{}{part}", " ".repeat(8 - line.chars().count() % 8)))
}

/// A line in which the assembler only replaced text, or for which it wrote code, is shown as it was before.
fn shown(sources: &Sources, mut span: Span) -> Span {
    while let Origin::Line { written, called_at: None } = sources.region(span).1 {
        span = written;
    }
    span
}

/// The line of a file whose INCLUDE or macro call led to a span.
fn cause_of(sources: &Sources, span: Span) -> Option<Span> {
    let mut cause = match sources.region(shown(sources, span)).1 {
        Origin::File { included_at: outer, .. } | Origin::Line { called_at: outer, .. } => outer?,
    };
    while let Origin::Line { written, called_at } = sources.region(cause).1 {
        cause = called_at.unwrap_or(written);
    }
    Some(cause)
}
