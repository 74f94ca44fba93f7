//! Draws a message with its source lines marked, through codespan-reporting.
//!
//! That library wants whole files in UTF-8. A message holds only the few lines it shows, so they are handed over as
//! small stand-in files that report the true line and column numbers.

use std::ops::Range;
use std::path::{Path, PathBuf};

use codespan_reporting::diagnostic::{Diagnostic, Label, LabelStyle};
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Chars, Config, Styles, StylesWriter};

use super::locate::Excerpt;
use super::printable::one_line;
use super::{Message, machine};
use crate::diagnostic::Severity;

struct Mark<'a> {
    style: LabelStyle,
    remark: &'a str,
    file: &'a Path,
    line: usize,
    column: usize,
    excerpt: &'a Excerpt,
}

pub fn render(message: &Message, colored: bool) -> String {
    let Message { file, line, column, excerpt, .. } = message;
    let primary = Mark { style: LabelStyle::Primary, remark: "", file, line: *line, column: *column, excerpt };
    let others = message.related.iter().chain(&message.chain).map(|note| Mark {
        style: LabelStyle::Secondary,
        remark: &note.text,
        file: &note.file,
        line: note.line,
        column: note.column,
        excerpt: &note.excerpt,
    });
    let mut diagnostic = match message.severity {
        Severity::Error => Diagnostic::error(),
        Severity::Warning => Diagnostic::warning(),
    };
    diagnostic = diagnostic.with_code(message.name).with_message(&message.text).with_notes(notes(message));
    let mut shown = ShownFiles::default();
    if excerpt.text.is_empty() {
        diagnostic.notes.insert(0, format!("at {}:{line}", one_line(&file.to_string_lossy())));
    } else {
        diagnostic.labels = shown.add_all(std::iter::once(primary).chain(others).collect());
    }

    let mut buffer = if colored { Buffer::ansi() } else { Buffer::no_color() };
    let config = Config { chars: Chars::ascii(), tab_width: 8, ..Config::default() };
    let styles = Styles::default();
    match term::emit_to_write_style(&mut StylesWriter::new(&mut buffer, &styles), &config, &shown, &diagnostic) {
        Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
        Err(_) => machine::short(message),
    }
}

fn notes(message: &Message) -> Vec<String> {
    let expansion = message.expansion.iter().map(|line| format!("the line expands to `{line}`"));
    let help = message.help.iter().map(|help| format!("help: {help}"));
    let is_news = |line: &&String| !message.help.iter().any(|help| help.contains(line.as_str()));
    let mended = message.mended.iter().filter(is_news).map(|line| format!("try: {line}"));
    expansion.chain(help).chain(mended).chain(consequences(message)).collect()
}

/// Names the other lines that fail for the same reason.
fn consequences(message: &Message) -> Option<String> {
    const MOST_NAMED: usize = 8;
    let others = message.consequences.iter().filter(|(file, line)| (file, line) != (&message.file, &message.line));
    let place = |(file, line): &(PathBuf, usize)| match *file == message.file {
        true => line.to_string(),
        false => format!("{line} of {}", one_line(&file.to_string_lossy())),
    };
    let mut places: Vec<String> = others.map(place).collect();
    places.dedup();
    if places.len() > MOST_NAMED + 1 {
        let more = places.drain(MOST_NAMED..).count();
        places.push(format!("{more} more"));
    }
    Some(match places.split_last()? {
        (only, []) => format!("line {only} fails for the same reason"),
        (last, most) => format!("lines {} and {last} fail for the same reason", most.join(", ")),
    })
}

#[derive(Default)]
struct ShownFiles(Vec<ShownFile>);

#[derive(Default)]
struct ShownFile {
    name: String,
    text: String,
    /// Each line's true number, and its place in `text`.
    lines: Vec<(usize, Range<usize>)>,
    /// Each mark's start in `text`, and its true column.
    columns: Vec<(usize, usize)>,
}

impl ShownFiles {
    fn add_all(&mut self, mut marks: Vec<Mark>) -> Vec<Label<usize>> {
        let mut labels = Vec::new();
        while let Some(path) = marks.first().map(|mark| mark.file) {
            let mut in_file: Vec<Mark> = marks.extract_if(.., |mark| mark.file == path).collect();
            in_file.sort_by_key(|mark| (mark.line, mark.column));
            let mut file = ShownFile { name: one_line(&path.to_string_lossy()), ..ShownFile::default() };
            for mark in in_file {
                labels.push(Label::new(mark.style, self.0.len(), file.add(&mark)).with_message(mark.remark));
            }
            self.0.push(file);
        }
        labels
    }

    fn file(&self, index: usize) -> Result<&ShownFile, Error> {
        self.0.get(index).ok_or(Error::FileMissing)
    }

    fn line(&self, file: usize, index: usize) -> Result<&(usize, Range<usize>), Error> {
        let lines = &self.file(file)?.lines;
        lines.get(index).ok_or(Error::LineTooLarge { given: index, max: lines.len() })
    }
}

impl ShownFile {
    fn add(&mut self, mark: &Mark) -> Range<usize> {
        let Excerpt { text, mark: range } = mark.excerpt;
        match self.lines.last().cloned() {
            Some((number, last))
                if number == mark.line
                    && self.text[last.clone()].trim_end() == text.trim_end()
                    && range.end < last.len() => {}
            last => {
                // Two lines without a mark make the library draw a gap.
                if last.is_some_and(|(number, _)| number + 1 != mark.line) {
                    self.push_line(0, "");
                    self.push_line(0, "");
                }
                self.push_line(mark.line, text);
            }
        }
        let start = self.lines.last().map_or(0, |(_, line)| line.start);
        self.columns.push((start + range.start, mark.column));
        start + range.start..start + range.end
    }

    fn push_line(&mut self, number: usize, text: &str) {
        let start = self.text.len();
        self.text += text;
        self.text.push('\n');
        self.lines.push((number, start..self.text.len()));
    }
}

impl<'a> Files<'a> for ShownFiles {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, file: usize) -> Result<&'a str, Error> {
        Ok(&self.file(file)?.name)
    }

    fn source(&'a self, file: usize) -> Result<&'a str, Error> {
        Ok(&self.file(file)?.text)
    }

    fn line_index(&'a self, file: usize, at: usize) -> Result<usize, Error> {
        Ok(self.file(file)?.lines.iter().rposition(|(_, line)| line.start <= at).unwrap_or(0))
    }

    fn line_range(&'a self, file: usize, index: usize) -> Result<Range<usize>, Error> {
        Ok(self.line(file, index)?.1.clone())
    }

    fn line_number(&'a self, file: usize, index: usize) -> Result<usize, Error> {
        Ok(self.line(file, index)?.0)
    }

    fn column_number(&'a self, file: usize, _line: usize, at: usize) -> Result<usize, Error> {
        Ok(self.file(file)?.columns.iter().find(|(start, _)| *start == at).map_or(1, |&(_, column)| column))
    }
}
