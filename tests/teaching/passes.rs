//! The story of the passes.

use std::fs;

use crate::common::{files_under, is_source, project};
use crate::{assert_tells, recorded};

const FAR_JUMP: &str = "jumps
        .model tiny
        .code
        org 100h
start:  jz done
        jmp next
next:   db 200 dup (90h)
done:   mov dx, offset start
        end start
";

#[test]
fn jumps_that_change_size_move_the_labels_after_them() {
    let story = recorded(&[("far.asm", FAR_JUMP)]).passes().unwrap();
    assert_tells(
        &story,
        &["5 0100 ?? ??", "`start` is a label at 0100h", "`done` is not defined yet", "End of pass 1"],
    );
    assert_tells(
        &story,
        &["End of pass 1", "75 ?? E9 ?? ??", "202 bytes ahead, too far", "the opposite jump", "Linking"],
    );
    assert_tells(&story, &["EB ?? jmp next", "shrinks from 3 bytes to 2", "`done` moves from", "to 01CFh", "Linking"]);
    assert_tells(&story, &["Pass 2", "75 03 E9 CA 00", "01CF BA 00 01", "`start` has the offset 0100h", ".COM of 210"]);
}

#[test]
fn a_jump_can_push_another_out_of_reach() {
    let source = "org 100h\njmp first\njmp second\ntimes 125 nop\nfirst: times 10 nop\nsecond: ret\n";
    let story = recorded(&[("chain.nasm", source)]).passes().unwrap();
    assert_tells(&story, &["`first` is 128 bytes ahead, too far", "once other jumps", "`second` is 135 bytes ahead"]);
}

#[test]
fn a_local_label_is_the_one_that_the_jump_reaches() {
    let assembly = recorded(&[("local.8", "L1: NOP\nLOOP L1\nJZ >L1\nL1: RET\n")]);
    assert_tells(&assembly.passes().unwrap(), &["Pass 2", "`L1` is at 0100h", "`L1` is at 0105h"]);
    assert_tells(&assembly.html().unwrap(), &["LOOP", "href=\"#L0\"", "JZ", "href=\"#L3\"", "RET"]);
}

#[test]
fn the_linker_places_segments_and_leaves_relocations() {
    let [main, other] =
        ["average.asm", "average.2.asm"].map(|name| fs::read_to_string(project("examples/tasm").join(name)).unwrap());
    let story = recorded(&[("a.asm", &main), ("b.asm", &other)]).passes().unwrap();
    let linking = ["Linking", "_TEXT of a.asm", "_TEXT of b.asm", "_DATA of a.asm", "b.asm makes it public"];
    assert_tells(&story, &[&linking[..], &["DGROUP is at paragraph", "the word at 00001h", "1 relocation,"]].concat());
}

#[test]
fn lines_of_macros_and_includes_stand_where_they_were_read() {
    let main = ".model tiny\n.code\norg 100h\nstart:\ninclude part.inc\ntwice cx\nret\nend start\n";
    let part = "twice macro r\n inc r\n inc r\n endm\n cld\n";
    let story = recorded(&[("main.asm", main), ("part.inc", part)]).passes().unwrap();
    assert_tells(&story, &["part.inc 5 0100 FC cld", "main.asm 6+ 0101 41 inc cx 6+ 0102 41 inc cx 7 0103 C3 ret"]);
}

#[test]
fn a_build_with_errors_is_told_as_far_as_it_went() {
    let assembly = recorded(&[("bad.asm", &FAR_JUMP.replace("offset start", "offset strat"))]);
    assert_tells(&assembly.passes().unwrap(), &["`next` is a label", "There is none, because of the errors"]);
    let too_far = recorded(&[("far.nasm", "loop done\njmp next\nnext: times 200 nop\ndone: ret\n")]).passes().unwrap();
    assert_tells(&too_far, &["Pass 2", "loop done > this stays open, because of an error", "jmp next > `next` is at"]);
    assert!(assembly.html().unwrap().contains("error[undefined-symbol]"));
}

/// The sample programs use every kind of item, in every dialect, and some of them are wrong.
#[test]
fn every_case_has_a_story_and_a_page() {
    let cases: Vec<_> = files_under(&project("tests/cases")).into_iter().filter(|file| is_source(file)).collect();
    assert!(cases.len() > 100);
    for case in cases {
        let text = String::from_utf8_lossy(&fs::read(&case).unwrap()).into_owned();
        let assembly = recorded(&[(case.file_name().unwrap().to_str().unwrap(), &text)]);
        let story = assembly.passes().unwrap();
        assert!(assembly.html().unwrap().trim_end().ends_with("</html>"), "{case:?}");
        assert!(assembly.image().is_none() || !story.contains("because of an error"), "{case:?}");
    }
}
