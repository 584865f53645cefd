//! Java answers, graded with the JDK that the grader finds: JAVA_HOME's, or else PATH's.

#[cfg(target_os = "linux")]
mod containment;
mod files;
pub mod jdk;
mod limits;
mod machines;
mod right;
mod traces;

use crate::support::{Desk, edited, read, repo};

pub const ARGS: &str = "class --assignment hw";

pub fn model() -> String {
    read(repo("solutions/java/HuffmanCode.java"))
}

/// The model answer, with `code` run before it builds a code.
pub fn on_build(code: &str) -> String {
    let start = "public HuffmanCode(int[] counts) {";
    let with_code = format!("public HuffmanCode(int[] counts) throws Throwable {{ {{ {code} }}");
    let imports =
        "import java.io.*; import java.net.*; import java.nio.file.*; import java.util.*;";
    let edits = [
        (start, &*with_code),
        ("import java.io.PrintStream;", imports),
    ];
    edited(&model(), &edits)
}

/// True in [`on_build`] for the visible case of a small assignment, and for no probe. Each probe
/// that failed too would cost a new JVM.
pub const IS_GOPHERS: &str = "counts['g'] == 3 && counts['s'] == 1";

/// Where the code given to [`on_build`] is.
pub const BUILD_LINE: &str = "At HuffmanCode.java:17";

pub fn submit(desk: &Desk, id: &str, source: impl AsRef<[u8]>) {
    desk.write(&format!("class/{id}/HuffmanCode.java"), source);
}
