//! Every distinct word of the source, numbered.
//!
//! A word is hashed once, as it is lexed, and is a small number from then on. Whether it is a register, a mnemonic or
//! a directive is worked out the first time it is met, so a short program never pays for the words it does not use.

use hashbrown::HashTable;

use super::Fingerprint;
use crate::growth::LongList;

/// A word, exactly as it was spelled. [`Names::folded`] forgets its letter case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(u32);

impl Name {
    /// The empty word.
    pub const NONE: Name = Name(0);

    /// Names are numbered from zero without gaps, so a symbol table can be an array.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A quick first test of whether a name is one of a few. It may let a stranger through, but never turns one of them away.
pub struct Sieve([bool; Sieve::HOLES]);

impl Default for Sieve {
    fn default() -> Sieve {
        Sieve([false; Sieve::HOLES])
    }
}

impl Sieve {
    const HOLES: usize = 2048;

    pub fn add(&mut self, name: Name) {
        self.0[name.index() % Sieve::HOLES] = true;
    }

    #[inline]
    pub fn may_hold(&self, name: Name) -> bool {
        self.0[name.index() % Sieve::HOLES]
    }
}

/// What a word means to one dialect before the program has defined anything.
pub trait Keyword: Copy {
    fn classify(lower_case: &[u8]) -> Self;
}

struct Entry<K> {
    print: Fingerprint,
    /// Where it is in the text.
    start: u32,
    length: u32,
    folded: Name,
    keyword: K,
}

pub struct Names<K> {
    table: HashTable<Name>,
    entries: Vec<Entry<K>>,
    text: Vec<u8>,
    scratch: Vec<u8>,
}

impl<K: Keyword> Default for Names<K> {
    fn default() -> Names<K> {
        let mut names =
            Names { table: HashTable::with_capacity(200), entries: Vec::new(), text: Vec::new(), scratch: Vec::new() };
        names.intern(b"");
        names
    }
}

impl<K: Keyword> Names<K> {
    #[inline]
    pub fn intern(&mut self, word: &[u8]) -> Name {
        match self.find(word) {
            Some(name) => name,
            None => self.add(word),
        }
    }

    #[inline(always)]
    pub fn find(&self, word: &[u8]) -> Option<Name> {
        let print = Fingerprint::of(word);
        let is_word = |&name: &Name| {
            let entry = &self.entries[name.index()];
            (entry.print, entry.length as usize) == (print, word.len())
                && (word.len() <= Fingerprint::WHOLE || self.is_spelt(name, word))
        };
        self.table.find(print.hash(word.len(), || word), is_word).copied()
    }

    #[inline(never)]
    fn is_spelt(&self, name: Name, word: &[u8]) -> bool {
        self.text(name) == word
    }

    #[inline(never)]
    fn add(&mut self, word: &[u8]) -> Name {
        let lower = word.iter().any(u8::is_ascii_uppercase).then(|| self.intern_in_lower_case(word));
        let name = Name(self.entries.len() as u32);
        let keyword = lower.map_or_else(|| K::classify(word), |lower| self.keyword(lower));
        let (print, start, length) = (Fingerprint::of(word), self.text.len() as u32, word.len() as u32);
        self.text.make_room(word.len());
        self.text.extend_from_slice(word);
        if self.table.len() == self.table.capacity() {
            self.enlarge_table();
        }
        self.entries.add(Entry { print, start, length, folded: lower.unwrap_or(name), keyword });
        self.enter(name);
        name
    }

    #[inline]
    fn enter(&mut self, name: Name) {
        let hash = |known: &Name| {
            let entry = &self.entries[known.index()];
            entry.print.hash(entry.length as usize, || entry.text(&self.text))
        };
        self.table.insert_unique(hash(&name), name, hash);
    }

    /// The table would grow by itself, but more often, and by visiting the entries in no order, which is slow.
    #[cold]
    fn enlarge_table(&mut self) {
        self.table = HashTable::with_capacity(4 * self.table.len());
        (0..self.entries.len() as u32).for_each(|number| self.enter(Name(number)));
    }

    fn intern_in_lower_case(&mut self, word: &[u8]) -> Name {
        let mut lower = std::mem::take(&mut self.scratch);
        lower.clear();
        lower.extend(word.iter().map(u8::to_ascii_lowercase));
        let name = self.intern(&lower);
        self.scratch = lower;
        name
    }

    #[inline]
    pub fn keyword(&self, name: Name) -> K {
        self.entries[name.index()].keyword
    }

    /// The same word in lower case.
    #[inline]
    pub fn folded(&self, name: Name) -> Name {
        self.entries[name.index()].folded
    }

    #[inline]
    pub fn text(&self, name: Name) -> &[u8] {
        self.entries[name.index()].text(&self.text)
    }

    pub fn quote(&self, name: Name) -> std::borrow::Cow<'_, str> {
        String::from_utf8_lossy(self.text(name))
    }
}

impl<K> Entry<K> {
    #[inline]
    fn text<'a>(&self, all: &'a [u8]) -> &'a [u8] {
        &all[self.start as usize..][..self.length as usize]
    }
}
