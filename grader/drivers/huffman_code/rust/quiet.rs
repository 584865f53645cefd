//! Stand-ins for the standard library's printing, which fall silent once nobody would read more.
//!
//! Dumping a tree once for each bit of a long text would otherwise time out, and debug
//! printing must cost no points. The arguments are still evaluated; only formatting stops.
//!
//! Each stand-in has the linker's name for the function that it replaces, which the grader finds
//! by compiling printing.rs. So it does not matter through which macro or path the code prints.

use std::fmt::{self, Arguments, Write as _};
use std::io::{self, Stderr, Stdout, Write as _};
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const MOST_BYTES: usize = 4096;

static PRINTED: AtomicUsize = AtomicUsize::new(0);

#[unsafe(export_name = env!("PRINT"))]
fn print(text: Arguments) {
    show(text);
}

#[unsafe(export_name = env!("EPRINT"))]
fn eprint(text: Arguments) {
    show(text);
}

#[unsafe(export_name = env!("WRITE_STDOUT"))]
fn write_stdout(_: &mut Stdout, text: Arguments) -> io::Result<()> {
    show(text);
    Ok(())
}

#[unsafe(export_name = env!("WRITE_STDERR"))]
fn write_stderr(_: &mut Stderr, text: Arguments) -> io::Result<()> {
    show(text);
    Ok(())
}

/// Prints as much of `text` as there is still room for.
fn show(text: Arguments) {
    if is_full() {
        return;
    }
    let mut kept = Kept(String::new());
    let formatted = panic::catch_unwind(AssertUnwindSafe(|| kept.write_fmt(text)));
    // In one write, since `{:#?}` makes hundreds of small pieces.
    let _ = io::stderr().write_all(kept.0.as_bytes());
    match formatted {
        // A `Display` that unwraps its writes panics when it is cut short, which is our doing.
        Err(panic) if !is_full() => panic::resume_unwind(panic),
        _ => {}
    }
}

fn is_full() -> bool {
    PRINTED.load(Relaxed) >= MOST_BYTES
}

/// Fails once the console is full, since even one dump of a deep tree can take seconds to format.
struct Kept(String);

impl fmt::Write for Kept {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if is_full() {
            return Err(fmt::Error);
        }
        PRINTED.fetch_add(text.len(), Relaxed);
        self.0.push_str(text);
        Ok(())
    }
}
