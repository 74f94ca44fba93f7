//! Turns the diagnostics of a build into messages, in the order of the source.
//!
//! The stages find faults in their own order: a bad number in pass 1, an undefined name only after it. A reader wants
//! them from the top of the file down, and each only once.

use super::causes::{blame_stray_characters, causes};
use super::locate::{Excerpt, Locator};
use super::{Fix, Message, Note, printable};
use crate::diagnostic::{Diagnostic, Diagnostics, codes};
use crate::source::{Charset, Origin, Sources, Span, as_written, statement};

/// Links shown at each end of a chain. A macro that calls itself makes hundreds.
const CHAIN_ENDS: usize = 4;

pub fn resolve(diagnostics: &Diagnostics, sources: &Sources) -> Vec<Message> {
    let mut ordered: Vec<_> =
        diagnostics.iter().map(|diagnostic| (source_order(sources, diagnostic), diagnostic)).collect();
    ordered.sort_by(|(first, _), (second, _)| first.cmp(second));
    let mut seen = rustc_hash::FxHashSet::default();
    let distinct =
        ordered.iter().filter(|(order, diagnostic)| seen.insert((order, diagnostic.code.name, &diagnostic.message)));
    let mut distinct: Vec<Diagnostic> = distinct.map(|&(_, diagnostic)| diagnostic.clone()).collect();
    blame_stray_characters(&mut distinct, sources);
    let mut locator = Locator::new(sources);
    let mut messages: Vec<Message> =
        distinct.iter().map(|diagnostic| message(diagnostic, sources, &mut locator)).collect();
    for (position, cause) in causes(&distinct, sources).into_iter().enumerate() {
        if let Some(cause) = cause {
            messages[position].is_consequence = true;
            let place = (messages[position].file.clone(), messages[position].line);
            messages[cause].consequences.push(place);
        }
    }
    messages
}

/// The offset of the outermost line that led to a diagnostic, then of each line further in.
fn source_order(sources: &Sources, diagnostic: &Diagnostic) -> Vec<u32> {
    if diagnostic.code == &codes::TOO_MANY_ERRORS {
        return vec![u32::MAX];
    }
    let spans = chain(sources, diagnostic.span).into_iter().rev().map(|(span, _)| span).chain([diagnostic.span]);
    let offset = |(depth, span)| {
        let span = as_written(sources, span).span;
        // An inner offset counts from its file's start, because a file has a new place each time it is included.
        if depth == 0 { span.start } else { sources.written_at(span).1 }
    };
    spans.enumerate().map(offset).collect()
}

fn chain(sources: &Sources, mut span: Span) -> Vec<(Span, &'static str)> {
    let mut links = Vec::new();
    loop {
        let (outer, remark) = match sources.region(span).1 {
            Origin::File { included_at: None, .. } => return links,
            Origin::File { included_at: Some(outer), .. } => (outer, Some("included from here")),
            Origin::Line { called_at: Some(outer), .. } => (outer, Some("expanded from here")),
            Origin::Line { written, called_at: None } => (written, None),
        };
        links.extend(remark.map(|remark| (outer, remark)));
        span = outer;
    }
}

fn message(diagnostic: &Diagnostic, sources: &Sources, locator: &mut Locator) -> Message {
    let place = locator.place(diagnostic.span);
    // These two are about no line in particular.
    let has_line = ![&codes::NOT_ASSEMBLY, &codes::TOO_MANY_ERRORS].contains(&diagnostic.code);
    let fixes = fixes(diagnostic, sources, locator);
    Message {
        name: diagnostic.code.name,
        severity: diagnostic.code.severity,
        text: printable::one_line(&diagnostic.message),
        file: place.file.to_owned(),
        line: place.line,
        column: place.column(),
        help: diagnostic.help.iter().map(|help| printable::lines(help)).collect(),
        related: diagnostic.labels.iter().map(|(span, text)| note(*span, text, locator)).collect(),
        chain: if has_line { chain_notes(diagnostic.span, sources, locator) } else { Vec::new() },
        excerpt: if has_line { place.excerpt() } else { Excerpt::default() },
        expansion: expansion(sources, diagnostic.span).filter(|_| has_line),
        mended: mended_line(diagnostic, &fixes, locator),
        fixes,
        is_consequence: false,
        consequences: Vec::new(),
    }
}

fn note(span: Span, text: &str, locator: &mut Locator) -> Note {
    let place = locator.place(span);
    let (text, file) = (printable::one_line(text), place.file.to_owned());
    Note { text, file, line: place.line, column: place.column(), excerpt: place.excerpt() }
}

fn chain_notes(span: Span, sources: &Sources, locator: &mut Locator) -> Vec<Note> {
    let mut links = chain(sources, span);
    links.dedup_by_key(|(span, _)| sources.written_at(as_written(sources, *span).span));
    if links.len() > 2 * CHAIN_ENDS {
        links.drain(CHAIN_ENDS..links.len() - CHAIN_ENDS);
    }
    links.into_iter().map(|(span, remark)| note(span, remark, locator)).collect()
}

/// The generated line that a span lies in, if it differs from what was written.
fn expansion(sources: &Sources, span: Span) -> Option<String> {
    let (generated, Origin::Line { .. }) = sources.region(span) else { return None };
    let mut written = generated;
    while let Origin::Line { written: earlier, .. } = sources.region(written).1 {
        written = earlier;
    }
    let [generated, written] = [generated, written].map(|line| &sources.text(line)[statement(sources.text(line))]);
    (generated != written).then(|| printable::one_line(&Charset::guess(generated).decode(generated)))
}

/// No fix is offered for text that a macro put together: there is nothing in the file to replace.
fn fixes(diagnostic: &Diagnostic, sources: &Sources, locator: &mut Locator) -> Vec<Fix> {
    if !diagnostic.fixes.iter().all(|fix| as_written(sources, fix.span).is_exact) {
        return Vec::new();
    }
    let located = diagnostic.fixes.iter().map(|fix| {
        let place = locator.place(fix.span);
        let (file, length) = (place.file.to_owned(), place.marked.chars().count());
        Fix { file, line: place.line, column: place.column(), length, replacement: fix.replacement.clone() }
    });
    located.collect()
}

fn mended_line(diagnostic: &Diagnostic, fixes: &[Fix], locator: &mut Locator) -> Option<String> {
    let first = fixes.first()?;
    if fixes.iter().any(|fix| (fix.line, &fix.file) != (first.line, &first.file) || fix.replacement.contains('\n')) {
        return None;
    }
    let place = locator.place(diagnostic.fixes.first()?.span);
    let mut line: Vec<char> = [place.before, place.marked, place.after].concat().chars().collect();
    let mut from_the_right: Vec<&Fix> = fixes.iter().collect();
    from_the_right.sort_by_key(|fix| fix.column);
    for fix in from_the_right.into_iter().rev() {
        let range = fix.column - 1..fix.column - 1 + fix.length;
        line.get(range.clone())?;
        line.splice(range, fix.replacement.chars());
    }
    let line: String = line.into_iter().collect();
    let code = &line[statement(line.as_bytes())];
    (!code.is_empty() && code.len() <= 100).then(|| printable::one_line(&code.replace('\t', " ")))
}
