//! Nothing is lost, and nothing is half written.

use crate::common::Folder;
use crate::{EXIT, EXIT_BYTES, tiny, with_program};

#[test]
fn a_failed_build_leaves_the_last_good_program() {
    let folder = Folder::with("prog.asm", tiny("mov ax, nowhere"));
    folder.put("prog.com", "good");
    folder.ea86(&["prog.asm"]).exits(1).says("no program was written: 1 error");
    assert_eq!(folder.text("prog.com"), "good");
    assert_eq!(folder.names(), ["prog.asm", "prog.com"]);
}

#[test]
fn a_good_build_replaces_it_and_leaves_nothing_else() {
    let folder = with_program();
    folder.put("prog.com", "an old and longer program");
    folder.ea86(&["prog.asm"]).exits(0);
    assert_eq!(folder.get("prog.com"), EXIT_BYTES);
    assert_eq!(folder.names(), ["prog.asm", "prog.com"]);
}

#[test]
fn if_one_output_cannot_be_written_none_is() {
    let folder = with_program();
    folder.ea86(&["-l", "prog.asm", "-o", "absent/prog.com"]).exits(2).says("cannot write absent/prog.com");
    assert_eq!(folder.names(), ["prog.asm"]);
}

#[test]
fn no_output_replaces_a_source_or_an_include() {
    let source = tiny("\ninclude body.txt");
    let folder = Folder::with("prog.s", &source);
    folder.put("body.txt", EXIT);
    folder.put("sub/other.asm", "; a week's work");
    for option in ["-oprog.s", "-osub/../body.txt", "--listing=./prog.s", "--html=body.txt", "-osub/other.asm"] {
        folder.ea86(&["prog.s", option]).exits(2).says("it is a source file");
    }
    assert_eq!([folder.text("prog.s"), folder.text("body.txt")], [&source, EXIT]);
    assert_eq!(folder.names(), ["body.txt", "prog.s", "sub/other.asm"]);
}

#[test]
fn a_source_that_has_the_default_name_of_the_output_is_kept() {
    let folder = Folder::with("prog.com", tiny(EXIT));
    folder.ea86(&["prog.com"]).exits(2).says("it is a source file");
    assert_eq!(folder.text("prog.com"), tiny(EXIT));
}

#[test]
fn two_outputs_cannot_share_a_name() {
    with_program().ea86(&["prog.asm", "--listing=same", "-o", "./same"]).exits(2).says("two outputs");
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    use crate::common::ea86;
    use crate::{EXIT, EXIT_BYTES, tiny, with_program};

    #[test]
    fn a_link_is_written_through_but_never_to_a_source() {
        let folder = with_program();
        symlink("real.img", folder.path("prog.com")).unwrap();
        folder.ea86(&["prog.asm"]).exits(0);
        assert_eq!(folder.get("real.img"), EXIT_BYTES);
        symlink("prog.asm", folder.path("trap.com")).unwrap();
        folder.ea86(&["prog.asm", "-o", "trap.com"]).exits(2).says("it is a source file");
    }

    #[test]
    fn a_replaced_program_keeps_its_permissions() {
        let folder = with_program();
        folder.put("prog.com", "old");
        fs::set_permissions(folder.path("prog.com"), Permissions::from_mode(0o751)).unwrap();
        folder.ea86(&["prog.asm"]).exits(0);
        assert_eq!(folder.path("prog.com").metadata().unwrap().permissions().mode() & 0o777, 0o751);
    }

    #[test]
    fn standard_input_and_output_can_be_named() {
        let folder = with_program();
        let mut command = ea86(folder.root());
        let answer =
            crate::common::Answer::of(command.args(["/dev/stdin", "-o", "/dev/stdout"]), tiny(EXIT).as_bytes());
        assert_eq!(answer.exits(0).stdout, EXIT_BYTES);
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_full_disk_is_a_plain_error() {
        with_program().ea86(&["prog.asm", "-o", "/dev/full"]).exits(2).says("cannot write /dev/full: No space left");
    }

    #[test]
    fn a_closed_pipe_is_a_plain_error() {
        let folder = with_program();
        for arguments in [&["prog.asm", "-o", "-"][..], &["--help"], &["man"]] {
            let (reader, writer) = std::io::pipe().unwrap();
            drop(reader);
            let output = ea86(folder.root()).args(arguments).stdout(writer).output().unwrap();
            assert_eq!(output.status.code(), Some(2));
            assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write to standard output"));
        }
    }
}
