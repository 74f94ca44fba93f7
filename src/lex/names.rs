//! Every distinct word of the source, numbered.
//!
//! A word is hashed once, as it is lexed, and is a small number from then on. Whether it is a register, a mnemonic or
//! a directive is worked out the first time it is met, so a short program never pays for the words it does not use.

use std::hash::Hasher;

use hashbrown::HashTable;
use rustc_hash::FxHasher;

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

/// What a word means to one dialect before the program has defined anything.
pub trait Keyword: Copy {
    fn classify(lower_case: &[u8]) -> Self;
}

struct Entry<K> {
    /// Where its text ends. It starts where that of the entry before it ends.
    end: u32,
    folded: Name,
    keyword: K,
}

/// A word's first and last eight bytes. With its length they are the whole of most words, so a search need not look at
/// the text, which in a large program would be far away in memory.
type Ends = [u64; 2];

#[derive(Clone, Copy)]
struct Slot {
    ends: Ends,
    length: u32,
    name: Name,
}

pub struct Names<K> {
    table: HashTable<Slot>,
    entries: Vec<Entry<K>>,
    text: Vec<u8>,
}

impl<K: Keyword> Default for Names<K> {
    fn default() -> Names<K> {
        let mut names = Names { table: HashTable::with_capacity(200), entries: Vec::new(), text: Vec::new() };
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
        let ends = ends_of(word);
        let is_word = |slot: &Slot| {
            (slot.ends[0], slot.ends[1], slot.length as usize) == (ends[0], ends[1], word.len())
                && (word.len() <= 16 || self.is_spelt(slot.name, word))
        };
        self.table.find(hash(ends, word.len(), || word), is_word).map(|slot| slot.name)
    }

    #[inline(never)]
    fn is_spelt(&self, name: Name, word: &[u8]) -> bool {
        self.text(name) == word
    }

    #[inline(never)]
    fn add(&mut self, word: &[u8]) -> Name {
        let lower = word.iter().any(u8::is_ascii_uppercase).then(|| self.intern(&word.to_ascii_lowercase()));
        let name = Name(self.entries.len() as u32);
        let keyword = lower.map_or_else(|| K::classify(word), |lower| self.keyword(lower));
        self.text.extend_from_slice(word);
        self.entries.push(Entry { end: self.text.len() as u32, folded: lower.unwrap_or(name), keyword });
        let (ends, entries, text) = (ends_of(word), &self.entries, &self.text);
        let rehash = |slot: &Slot| hash(slot.ends, slot.length as usize, || text_of(entries, text, slot.name));
        self.table.insert_unique(
            hash(ends, word.len(), || word),
            Slot { ends, length: word.len() as u32, name },
            rehash,
        );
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
        text_of(&self.entries, &self.text, name)
    }

    pub fn quote(&self, name: Name) -> std::borrow::Cow<'_, str> {
        String::from_utf8_lossy(self.text(name))
    }
}

#[inline]
fn text_of<'a, K>(entries: &[Entry<K>], text: &'a [u8], name: Name) -> &'a [u8] {
    let start = name.index().checked_sub(1).map_or(0, |before| entries[before].end);
    &text[start as usize..entries[name.index()].end as usize]
}

#[inline(always)]
fn ends_of(word: &[u8]) -> Ends {
    if let (Some(&head), Some(&tail)) = (word.first_chunk(), word.last_chunk()) {
        [u64::from_le_bytes(head), u64::from_le_bytes(tail)]
    } else if let (Some(&head), Some(&tail)) = (word.first_chunk(), word.last_chunk()) {
        [u32::from_le_bytes(head).into(), u32::from_le_bytes(tail).into()]
    } else if let (Some(&head), Some(&tail)) = (word.first(), word.last()) {
        [u64::from(head) << 8 | u64::from(word[word.len() / 2]), tail.into()]
    } else {
        [0, 0]
    }
}

#[inline(always)]
fn hash<'a>(ends: Ends, length: usize, word: impl FnOnce() -> &'a [u8]) -> u64 {
    let mut hasher = FxHasher::default();
    hasher.write_u64(ends[0]);
    hasher.write_u64(ends[1]);
    if length > 16 {
        hasher.write(word());
    }
    hasher.finish()
}
