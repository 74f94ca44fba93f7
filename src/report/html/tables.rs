//! The map of the segments and the symbol table.

use crate::program::{Symbol, SymbolKind};
use crate::report::account::Account;
use crate::report::messages::printable::one_line;
use crate::report::prose::{number, place};

pub struct SegmentRow {
    pub name: String,
    /// Its class, its group and its file.
    pub details: String,
    pub line: usize,
    pub start: String,
    pub size: u32,
    /// Where its bar starts and how long it is, in hundredths of the whole program.
    pub bar: (f64, f64),
}

pub struct SymbolRow {
    pub name: String,
    pub line: usize,
    pub kind: String,
    pub value: String,
}

pub fn segments(account: &Account) -> Vec<SegmentRow> {
    let (program, layout) = (&account.build.program, &account.build.layout);
    let starts = layout.order.iter().map(|&id| layout.placed(id).position);
    let ends = layout.order.iter().map(|&id| layout.placed(id).position + i64::from(program.segment(id).size()));
    let (low, high) = (starts.min().unwrap_or(0), ends.max().unwrap_or(0));
    let share = |bytes: i64| (1000.0 * bytes as f64 / (high - low).max(1) as f64).round() / 10.0;
    let rows = layout.order.iter().map(|&id| {
        let (segment, position) = (program.segment(id), layout.placed(id).position);
        let line = account.lines.index_of(segment.declared_at);
        let details = [
            Some(account.file_name(account.lines.list[line].file)),
            (!segment.class.is_empty()).then(|| format!("class {}", segment.class)),
            segment.group.map(|group| format!("group {}", program.group(group).name)),
        ];
        SegmentRow {
            name: one_line(&segment.name),
            details: one_line(&details.into_iter().flatten().collect::<Vec<_>>().join(", ")),
            line,
            start: format!("{position:05X}"),
            size: segment.size(),
            bar: (share(position - low), share(segment.size().into())),
        }
    });
    rows.collect()
}

/// In the order of the alphabet. A constant that a file sets many times is there once, with its last value.
pub fn symbols(account: &Account) -> Vec<SymbolRow> {
    let row = |symbol: &Symbol| {
        let (name, line) = (account.quote(symbol.name), account.lines.index_of(symbol.name));
        (symbol.kind, SymbolRow { name, line, kind: symbol.kind.noun(), value: value_of(account, symbol) })
    };
    let mut rows: Vec<_> = account.build.program.record.symbols.iter().map(row).collect();
    rows.sort_by_cached_key(|(_, row)| row.name.to_lowercase());
    let file = |row: &SymbolRow| account.lines.list[row.line].file;
    rows.reverse();
    rows.dedup_by(|(kind, earlier), (_, later)| {
        *kind == SymbolKind::Constant && earlier.name == later.name && file(earlier) == file(later)
    });
    rows.into_iter().rev().map(|(_, row)| row).collect()
}

fn value_of(account: &Account, symbol: &Symbol) -> String {
    let (program, layout) = (&account.build.program, &account.build.layout);
    let value = program.resolve(symbol.value);
    match (value.as_constant(), program.offset_of(value)) {
        (Some(constant), _) => number(constant),
        (_, Some((segment, offset))) if usize::from(segment.0) < program.segments.len() => {
            let offset = place(layout.offset_in_frame(segment, 0).wrapping_add(offset));
            format!("{}:{offset}", one_line(&program.segment(segment).name))
        }
        _ => String::new(),
    }
}
