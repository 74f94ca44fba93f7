//! Puts one source through everything that the library can do with it. The fuzz targets and the mutation test share it.

use std::path::PathBuf;

use ea86::{Dialect, ListingOptions, MemoryFiles, MessageStyle, Options, Severity};

/// Panics if the library does, or if it breaks one of its promises.
pub fn exercise(source: &[u8], dialect: Option<Dialect>) {
    let paths = [PathBuf::from("input.asm")];
    let mut files = MemoryFiles::new();
    files.insert(&paths[0], source);
    let mut options = Options::default();
    options.dialect = dialect;
    options.one_pass = source.len().is_multiple_of(4);
    let plain = ea86::assemble(&paths, &files, &options).expect("the file is there");

    let has_error = plain.messages().iter().any(|message| message.severity == Severity::Error);
    assert_ne!(has_error, plain.image().is_some(), "a build gives either a program or an error");
    for message in plain.messages() {
        for style in [MessageStyle::Human, MessageStyle::Short, MessageStyle::Json] {
            let text = message.render(style);
            assert!(!text.contains(|c: char| c.is_control() && !"\n\t".contains(c)), "a control byte in {text:?}");
        }
    }

    // The reports of a huge program are slow, and try nothing that those of a small one do not.
    let is_huge = plain.image().is_some_and(|image| image.len() > 1 << 16);
    if is_huge || plain.messages().iter().any(|message| message.name == "limit-exceeded") {
        return;
    }
    let mut listing = ListingOptions::default();
    listing.all = source.len().is_multiple_of(2);
    listing.cross_reference = true;
    options.listing = Some(listing);
    options.record = true;
    let reported = ea86::assemble(&paths, &files, &options).expect("the file is there");
    assert!(reported.image() == plain.image(), "asking for reports changed the program");
    std::hint::black_box((reported.listings(), reported.html(), reported.passes()));
}
