//! Comparing and hashing short pieces of text without reading them again.
//!
//! A text goes in, and its first and last eight bytes come out. With its length they are the whole of most words and
//! most statements, so a search of a table need not look at the text, which in a large program is far away in memory.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Fingerprint([u64; 2]);

impl Fingerprint {
    /// Two texts of one length, up to this, are the same if their fingerprints are.
    pub const WHOLE: usize = 16;

    #[inline(always)]
    pub fn of(text: &[u8]) -> Fingerprint {
        Fingerprint(if let (Some(&head), Some(&tail)) = (text.first_chunk(), text.last_chunk()) {
            [u64::from_le_bytes(head), u64::from_le_bytes(tail)]
        } else if let (Some(&head), Some(&tail)) = (text.first_chunk(), text.last_chunk()) {
            [u32::from_le_bytes(head).into(), u32::from_le_bytes(tail).into()]
        } else if let (Some(&head), Some(&tail)) = (text.first(), text.last()) {
            [u64::from(head) << 8 | u64::from(text[text.len() / 2]), tail.into()]
        } else {
            [0, 0]
        })
    }

    /// Every bit of a product's middle depends on every bit of its factors, so texts that differ in one letter fall apart.
    #[inline(always)]
    pub fn hash<'a>(self, length: usize, text: impl FnOnce() -> &'a [u8]) -> u64 {
        const SCRAMBLES: [u64; 2] = [0x243F_6A88_85A3_08D3, 0x9E37_79B9_7F4A_7C15];
        if length > Fingerprint::WHOLE {
            return FxBuildHasher.hash_one(text());
        }
        let product = u128::from(self.0[0] ^ SCRAMBLES[0]) * u128::from(self.0[1] ^ SCRAMBLES[1]);
        (product as u64 ^ (product >> 64) as u64).wrapping_mul(SCRAMBLES[1])
    }
}
