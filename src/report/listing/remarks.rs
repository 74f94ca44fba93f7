//! The messages in a listing: each under its line, and all of them again on a last page.
//!
//! A message gives the line of the file that was being read, and within a macro how many of its lines had been.

use super::Module;
use super::pages::Pages;
use crate::diagnostic::{Diagnostic, codes};
use crate::options::Options;
use crate::program::listed::{Line, LineKind};
use crate::report::messages::locate::Locator;
use crate::report::messages::printable;
use crate::source::{Origin, Sources, Span};

pub struct Remarks<'a> {
    sources: &'a Sources,
    locator: Locator<'a>,
    /// Those still to come, each with the position of its line, the next one last.
    waiting: Vec<(usize, &'a Diagnostic)>,
    /// The files and macros that are open, the innermost last.
    open: Vec<Level>,
    written: Vec<String>,
}

#[derive(Clone, Copy)]
struct Level {
    depth: u8,
    /// The latest line of a file, at this level or outside it.
    file_line: Span,
    lines_read: usize,
}

impl<'a> Remarks<'a> {
    pub fn new(module: Module<'a>, options: &Options, line_of: impl Fn(Span) -> Option<usize>) -> Remarks<'a> {
        let Module { build, sources, listed, .. } = module;
        let is_allowed = |it: &Diagnostic| options.allowed.iter().any(|name| name == it.code.name);
        let is_wanted = |it: &&Diagnostic| it.is_error() || !is_allowed(it);
        let position = |it: &Diagnostic| {
            let is_in_module = (listed.file.start..=listed.file.end).contains(&it.span.start);
            let last = listed.lines.len().checked_sub(1).filter(|_| is_in_module);
            listed.moved.get(&(it.span, it.code.name)).copied().unwrap_or_else(|| line_of(it.span).or(last))
        };
        let of_build = build.diagnostics.iter().filter(|it| codes::is_listed(it.code));
        let all = listed.warnings.iter().chain(of_build).filter(is_wanted);
        let mut waiting: Vec<_> = all.filter_map(|it| Some((position(it)?, it))).collect();
        waiting.sort_by_key(|&(position, it)| (position, it.span.start));
        waiting.dedup_by_key(|&mut (position, it)| (position, it.span, &it.message));
        waiting.reverse();
        Remarks { sources, locator: Locator::new(sources), waiting, open: Vec::new(), written: Vec::new() }
    }

    #[inline]
    pub fn has_error_at(&self, position: usize) -> bool {
        self.waiting.iter().rev().take_while(|&&(owner, _)| owner == position).any(|(_, it)| it.is_error())
    }

    /// To be called for every line in turn, with the pages if it is shown.
    #[inline]
    pub fn follow(&mut self, position: usize, line: &Line, mut pages: Option<&mut Pages>) {
        if self.waiting.is_empty() {
            return;
        }
        let level = self.enter(line);
        while let Some((_, diagnostic)) = self.waiting.pop_if(|&mut (owner, _)| owner == position) {
            let text = self.text_of(diagnostic, line, level);
            pages.iter_mut().for_each(|pages| pages.plain_row(text.as_bytes()));
            self.written.push(text);
        }
    }

    fn enter(&mut self, line: &Line) -> Level {
        while self.open.pop_if(|level| level.depth > line.depth).is_some() {}
        let outer = self.open.last().map_or(line.text, |level| level.file_line);
        let mut level = self.open.pop_if(|level| level.depth == line.depth).unwrap_or(Level {
            depth: line.depth,
            file_line: outer,
            lines_read: 0,
        });
        level.lines_read += 1;
        if matches!(self.sources.region(line.text).1, Origin::File { .. }) && line.kind != LineKind::Expanded {
            level.file_line = line.text;
        }
        self.open.push(level);
        level
    }

    fn text_of(&mut self, diagnostic: &Diagnostic, line: &Line, level: Level) -> String {
        let kind = if diagnostic.is_error() { "**Error**" } else { "*Warning*" };
        let place = self.locator.place(level.file_line);
        let within = match self.sources.region(line.text).1 {
            Origin::Line { called_at: Some(call), .. } => {
                let call = self.sources.quote(call).to_uppercase();
                format!("{}({}) ", call.split_whitespace().next().unwrap_or_default(), level.lines_read)
            }
            _ => String::new(),
        };
        let text = printable::one_line(&format!("{within}{}", diagnostic.message));
        format!("{kind} {}({}) {text}", place.file.display(), place.line)
    }

    pub fn summarise(self, pages: &mut Pages) {
        pages.start_part("Error Summary");
        self.written.iter().for_each(|text| pages.plain_row(text.as_bytes()));
    }
}
