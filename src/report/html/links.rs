//! Cuts a statement into plain text, and names that link to their definitions.
//!
//! A name may be defined many times, as local labels are. The line's own fixups say which one it means.

use rustc_hash::FxHashMap;

use crate::program::{Symbol, SymbolKind};
use crate::report::account::Account;

pub enum Piece {
    Plain(String),
    /// A name, and the index of the line that defines it.
    Link(String, usize),
}

pub struct Links {
    /// By the name in lower case: the lines that define it, in order.
    definitions: FxHashMap<String, Vec<(usize, SymbolKind)>>,
    /// For a line and a name in lower case, the definition that the line's bytes point at.
    targets: FxHashMap<(usize, String), usize>,
}

impl Links {
    pub fn new(account: &Account) -> Links {
        let key = |symbol: &Symbol| account.quote(symbol.name).to_lowercase();
        let mut definitions: FxHashMap<String, Vec<_>> = FxHashMap::default();
        for (index, line) in account.lines.list.iter().enumerate() {
            line.symbols
                .iter()
                .for_each(|symbol| definitions.entry(key(symbol)).or_default().push((index, symbol.kind)));
        }
        let program = &account.build.program;
        let fixups =
            program.segment_ids().flat_map(|id| program.segment(id).fixups.iter().map(move |fixup| (id, fixup)));
        let targets = fixups.filter_map(|(segment, fixup)| {
            let symbol = account.aim_of(segment, fixup)?;
            Some(((account.lines.index_of(fixup.span), key(symbol)), account.lines.index_of(symbol.name)))
        });
        Links { definitions, targets: targets.collect() }
    }

    pub fn pieces(&self, line: usize, code: &str) -> Vec<Piece> {
        let is_in_name = |byte: &u8| byte.is_ascii_alphanumeric() || b"_@$?.".contains(byte) || !byte.is_ascii();
        let (mut pieces, mut quote, mut plain_from, mut at) = (Vec::new(), None, 0, 0);
        for word in code.as_bytes().chunk_by(|one, next| is_in_name(one) && is_in_name(next)) {
            let range = at..at + word.len();
            at = range.end;
            if matches!(word, [b'\'' | b'"']) && quote.is_none_or(|open| open == word) {
                quote = quote.xor(Some(word));
            } else if quote.is_none()
                && is_in_name(&word[0])
                && let Some((name, defined)) = self.name_in(line, &code[range.clone()])
            {
                pieces.push(Piece::Plain(code[plain_from..range.start].into()));
                pieces.push(Piece::Link(name.into(), defined));
                plain_from = range.start + name.len();
            }
        }
        pieces.push(Piece::Plain(code[plain_from..].into()));

        pieces
    }

    /// The word, or the part of it before a field's dot, if another line defines that.
    fn name_in<'a>(&self, line: usize, word: &'a str) -> Option<(&'a str, usize)> {
        let names = [word, word.split('.').next().unwrap_or(word)];
        let found = names.into_iter().find_map(|name| Some((name, self.definition(line, name.to_lowercase())?)));
        found.filter(|&(_, defined)| defined != line)
    }

    fn definition(&self, line: usize, name: String) -> Option<usize> {
        let all = self.definitions.get(&name)?;
        let latest = all[..all.partition_point(|&(defined, _)| defined <= line)].last();
        match (self.targets.get(&(line, name)), &all[..], latest) {
            (Some(&defined), ..) | (_, &[(defined, _)], _) | (_, _, Some(&(defined, SymbolKind::Constant))) => {
                Some(defined)
            }
            _ => None,
        }
    }
}
