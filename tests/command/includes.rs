//! An included file is found as it was under DOS.

use crate::common::Folder;
use crate::{EXIT, EXIT_BYTES, tiny};

#[test]
fn a_name_is_spelt_as_dos_allowed() {
    let spellings = [
        ("BODY.INC", "src/body.inc"),
        ("body.inc", "src/Body.Inc"),
        ("LIB\\DOS\\body.inc", "src/lib/dos/body.inc"),
        ("..\\common\\body.inc", "Common/body.inc"),
        ("body.inc", "body.inc"),
        ("body.inc", "given/body.inc"),
        ("subroutines.inc", "src/SUBROUTI.INC"),
        ("subrouti.inc", "src/subroutines.inc"),
    ];
    for (written, on_disk) in spellings {
        let folder = Folder::with("src/prog.asm", tiny(&format!("\ninclude {written}")));
        folder.put(on_disk, EXIT);
        assert_eq!(folder.ea86(&["src/prog.asm", "-I", "given", "-o", "-"]).exits(0).stdout, EXIT_BYTES, "{written}");
    }
}

#[test]
fn the_file_beside_the_including_one_comes_first() {
    let folder = Folder::with("prog.asm", tiny("\ninclude lib\\outer.inc"));
    folder.put("lib/outer.inc", "include inner.inc");
    folder.put("lib/inner.inc", EXIT);
    folder.put("inner.inc", "ret");
    assert_eq!(folder.ea86(&["prog.asm", "-o", "-"]).exits(0).stdout, EXIT_BYTES);
}

#[test]
fn a_missing_file_gets_advice() {
    let folder = Folder::with("drive.asm", tiny("ret\ninclude C:\\TASM\\macros.inc"));
    folder.ea86(&["drive.asm"]).exits(1).says("drive letter").says("write only `macros.inc`");
    folder.put("slip.asm", tiny("ret\ninclude marcos.inc"));
    folder.put("macros.inc", "");
    folder.ea86(&["slip.asm"]).exits(1).says("there is a file `macros.inc`");
}
