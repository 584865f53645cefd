//! Prints in every way that quiet.rs replaces. It is never run: the grader only reads from its
//! compiled form what the linker calls these functions.

use std::io::{self, Stderr, Stdout, Write};

pub fn print(out: &mut Stdout, errors: &mut Stderr) -> io::Result<()> {
    print!("1");
    eprint!("2");
    write!(out, "3")?;
    write!(errors, "4")
}
