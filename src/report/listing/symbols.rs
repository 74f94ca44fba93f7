//! The symbol table: a section for each kind of name, and if it is asked for, the lines that use each one.

use std::io::Write;

use rustc_hash::FxHashMap;

use super::bytes::write_figure;
use super::pages::Pages;
use super::{Module, digits};
use crate::program::listed::{Entry, LineFinder, Listed, Subject, Table};
use crate::program::{Combine, Segment};
use crate::value::GroupId;

/// The headings of the name and of the rest, in the order of the sections.
const HEADINGS: [(&str, &str); 5] = [
    ("Symbol Name", "Type   Value"),
    ("Macro Name", ""),
    ("Structure Name", "Type  Offset"),
    ("Record Name", "Width Shift"),
    ("Groups & Segments", "Bit Size Align  Combine Class"),
];
/// A section does not start with fewer rows than this left on the page.
const LEAST_ROWS: usize = 6;

/// For each name, the numbers of the lines that mention it, and whether each defines it.
pub struct References(FxHashMap<usize, Vec<(u32, bool)>>);

impl References {
    pub fn new(listed: &Listed, finder: &LineFinder, numbers: &[u32]) -> References {
        let mut by_key: FxHashMap<usize, Vec<_>> = FxHashMap::default();
        for reference in &listed.references {
            let found = finder.find(reference.at).map(|position| (numbers[position], reference.is_definition));
            by_key.entry(reference.key).or_default().extend(found);
        }
        by_key.values_mut().for_each(|lines| lines.sort_by_key(|&(number, _)| number));
        References(by_key)
    }

    fn of(&self, entry: &Entry) -> &[(u32, bool)] {
        self.0.get(&entry.key).map_or(&[], |lines| lines)
    }
}

struct Writer<'a> {
    module: Module<'a>,
    references: Option<&'a References>,
    pages: &'a mut Pages,
    /// The start and the width of the name, of what is said about it, and of its references.
    fields: [(usize, usize); 3],
    /// Room to put those three together in.
    texts: [Vec<u8>; 3],
    /// Whether the next row is the first of its section, and stays with the heading.
    is_first: bool,
}

pub fn write(module: Module, references: Option<&References>, pages: &mut Pages) {
    let program = &module.build.program;
    let is_used = |entry: &Entry| references.map(|all| all.of(entry).iter().any(|&(_, is_definition)| !is_definition));
    let is_wanted = |entry: &&Entry| match module.listed.table {
        _ if matches!(entry.subject, Subject::Segment(_) | Subject::Group(_)) => true,
        Table::Used => is_used(entry) != Some(false),
        Table::Unused => is_used(entry) != Some(true),
        _ => true,
    };
    let mut entries: Vec<&Entry> = module.listed.entries.iter().filter(is_wanted).collect();
    entries.sort_by_key(|entry| (section_of(entry), &entry.name));
    let group_of = |entry: &Entry| -> Option<GroupId> {
        if let Subject::Segment(id) = entry.subject { program.segment(id).group } else { None }
    };
    pages.start_part("Symbol Table");
    let fields = fields_of(pages.columns, references.is_some());
    let mut writer = Writer { module, references, pages, fields, texts: Default::default(), is_first: false };
    for section in entries.chunk_by(|one, next| section_of(one) == section_of(next)) {
        writer.heading(HEADINGS[section_of(section[0])]);
        for entry in section.iter().filter(|entry| group_of(entry).is_none()) {
            writer.entry(entry, 0);
            if let Subject::Group(group) = entry.subject {
                section.iter().filter(|it| group_of(it) == Some(group)).for_each(|member| writer.entry(member, 2));
            }
        }
    }
}

fn section_of(entry: &Entry) -> usize {
    match entry.subject {
        Subject::Symbol(..) => 0,
        Subject::Macro => 1,
        Subject::Structure(_) => 2,
        Subject::Record(_) => 3,
        Subject::Segment(_) | Subject::Group(_) => 4,
    }
}

fn fields_of(columns: usize, has_references: bool) -> [(usize, usize); 3] {
    let up_to = |start: usize, margin: usize| (start, columns.saturating_sub(start + margin));
    let name = (columns * 2 / 5).min(32);
    match has_references {
        false => [(0, name), up_to(name + 2, 2), (0, 0)],
        true if columns > 100 => [(0, 22), (24, 33), up_to(59, 1)],
        true => [(0, 17), (19, 30), up_to(51, 1)],
    }
}

impl Writer<'_> {
    fn heading(&mut self, (name, rest): (&str, &str)) {
        self.pages.make_room(LEAST_ROWS);
        self.pages.end_row();
        for (text, (start, width)) in [name, rest, "Cref (defined at #)"].into_iter().zip(self.fields) {
            self.pages.field(start, width, &mut text.as_bytes());
        }
        self.pages.end_row();
        self.pages.end_row();
        self.is_first = true;
    }

    fn entry(&mut self, entry: &Entry, indent: usize) {
        let [_, about, lines] = &mut self.texts;
        match &entry.subject {
            Subject::Symbol(type_name, figure) => {
                about.extend_from_slice(type_name.as_bytes());
                about.resize(7, b' ');
                write_figure(self.module.build, figure, about);
            }
            Subject::Segment(id) => describe_segment(self.module.build.program.segment(*id), about),
            Subject::Group(_) => about.extend_from_slice(b"Group"),
            Subject::Macro | Subject::Structure(_) | Subject::Record(_) => {}
        }
        for &(number, is_definition) in self.references.map_or(&[][..], |all| all.of(entry)) {
            lines.extend(is_definition.then_some(b'#'));
            digits::decimal(number as usize, lines);
            lines.extend_from_slice(b"  ");
        }
        self.rows(&entry.name, indent);
        if let Subject::Structure(fields) | Subject::Record(fields) = &entry.subject {
            for (name, about) in fields {
                self.texts[1].extend_from_slice(about.as_bytes());
                self.rows(name, 1);
            }
        }
    }

    /// Writes a name, and the texts that have been put together for it.
    fn rows(&mut self, name: &[u8], indent: usize) {
        self.texts[0].resize(indent, b' ');
        self.texts[0].extend_from_slice(name);
        let mut rests = self.texts.each_ref().map(|text| text.trim_ascii_end());
        let mut least = 1 + usize::from(std::mem::take(&mut self.pages.owes_row));
        while (least != 0 || rests.iter().any(|rest| !rest.is_empty())) && !self.pages.is_full() {
            least = least.saturating_sub(1);
            if !std::mem::take(&mut self.is_first) {
                self.pages.make_room(1);
            }
            rests.iter_mut().zip(self.fields).for_each(|(rest, (start, width))| self.pages.field(start, width, rest));
            self.pages.end_row();
        }
        self.texts.iter_mut().for_each(Vec::clear);
    }
}

fn describe_segment(segment: &Segment, out: &mut Vec<u8>) {
    let _ = write!(out, "{}  ", segment.width.size().bits());
    digits::value(segment.counter().into(), out);
    let alignment = match segment.alignment {
        1 => "Byte",
        2 => "Word",
        4 => "Dword",
        16 => "Para",
        256 => "Page",
        _ => "none",
    };
    let combine = match segment.combine {
        Combine::At(paragraph) => return drop(write!(out, "  AT {paragraph:04X}       {}", segment.class)),
        Combine::Private => "none",
        Combine::Public => "Public",
        Combine::Stack => "Stack",
        Combine::Common => "Common",
        Combine::Memory => "Memory",
    };
    let _ = write!(out, " {alignment:7}{combine:8}{}", segment.class);
}
