//! Damages the project's own cases at random, and checks that each result gets a program or an error, never a panic.
//!
//! The seed is fixed. `MUTATIONS=200 cargo test --release --test command mutation` tries more; `fuzz/` goes further.

use std::fs;
use std::panic;

use ea86::Dialect;
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::common::{files_under, is_source, project};

#[path = "../../fuzz/exercise.rs"]
mod exercise;

const DIALECTS: [Dialect; 5] = [Dialect::Tasm, Dialect::Masm, Dialect::Emu8086, Dialect::A86, Dialect::Nasm];

const AWKWARD_WORDS: &[u8] =
    b"0 -1 255 65535 65536 0FFFFFFFFh 8000000000000000h 99999999999999999999 1e9999 $ $$ ? '' ' \" \
    ( ) [ ] < > , : . & % ! # \\ \n ; * / - dup ptr offset seg shl mod byte far es: eax \0 \xFF \xE2\x80\x99";

#[test]
fn damaged_sources_never_panic() {
    let rounds: usize = std::env::var("MUTATIONS").map_or(2, |text| text.parse().unwrap());
    let paths = files_under(&project("tests/cases")).into_iter().filter(|path| is_source(path));
    let sources: Vec<Vec<u8>> = paths.map(|path| fs::read(path).unwrap()).collect();
    assert!(!sources.is_empty());
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[86; 32]);
    for source in sources.iter().cycle().take(rounds * sources.len()) {
        let mutant = mutated(source, &sources[random.random_range(..sources.len())], &mut random);
        // Half of the mutants are left to detection.
        let dialect = DIALECTS.get(random.random_range(..2 * DIALECTS.len())).copied();
        let outcome = panic::catch_unwind(|| exercise::exercise(&mutant, dialect));
        assert!(outcome.is_ok(), "{dialect:?} panics on:\n{}", String::from_utf8_lossy(&mutant));
    }
}

fn mutated(source: &[u8], donor: &[u8], random: &mut TestRng) -> Vec<u8> {
    let awkward: Vec<&[u8]> = AWKWARD_WORDS.split(|&byte| byte == b' ').collect();
    let mut text = source.to_vec();
    for _ in 0..random.random_range(1..4) {
        let (pieces, donated) = match random.random_range(0..4) {
            0 => (lines(&text), lines(donor)),
            1 => (lines(&text), lines(source)),
            2 => (words(&text), words(source)),
            _ => (words(&text), awkward.clone()),
        };
        let at = random.random_range(..=pieces.len());
        let end = pieces.len().min(at + random.random_range(..2usize));
        let new = donated.get(random.random_range(..=donated.len() * 5 / 4)).copied().unwrap_or_default();
        text = [&pieces[..at], &[new], &pieces[end..]].concat().concat();
    }
    text
}

fn lines(text: &[u8]) -> Vec<&[u8]> {
    text.split_inclusive(|&byte| byte == b'\n').collect()
}

fn words(text: &[u8]) -> Vec<&[u8]> {
    text.chunk_by(|a, b| (a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric()) || (*a == b' ' && *b == b' '))
        .collect()
}

/// Inputs that invite a panic or a hang, and all that fuzzing finds. Each is tried in every dialect.
#[test]
fn hostile_sources_never_panic() {
    for path in files_under(&project("tests/crashes")) {
        println!("{}", path.display());
        let source = fs::read(path).unwrap();
        DIALECTS.map(Some).into_iter().chain([None]).for_each(|dialect| exercise::exercise(&source, dialect));
    }
}
