//! Stand-ins for the printing macros, which fall silent once nobody would read more.
//!
//! Dumping a tree once for each bit of a long text would otherwise time out, and debug
//! printing must cost no marks. The arguments are still evaluated; only formatting stops.

use std::fmt::{self, Arguments, Write};
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const MOST_BYTES: usize = 4096;

static PRINTED: AtomicUsize = AtomicUsize::new(0);

/// Prints `text` and `end`, or as much as there is still room for.
#[inline(never)]
pub fn show(text: Arguments, end: &str) {
    if is_full() {
        return;
    }
    let print = AssertUnwindSafe(|| write!(Console, "{text}{end}"));
    // A `Display` that unwraps its writes panics when it is cut short, which is our doing.
    if let Err(panic) = panic::catch_unwind(print)
        && !is_full()
    {
        panic::resume_unwind(panic);
    }
}

fn is_full() -> bool {
    PRINTED.load(Relaxed) >= MOST_BYTES
}

/// Fails once it is full, since even one dump of a deep tree can take seconds to format.
struct Console;

impl Write for Console {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if is_full() {
            return Err(fmt::Error);
        }
        PRINTED.fetch_add(text.len(), Relaxed);
        std::eprint!("{text}");
        Ok(())
    }
}

#[macro_export]
macro_rules! print {
    ($($arg:tt)+) => { $crate::show(::std::format_args!($($arg)+), "") };
}

#[macro_export]
macro_rules! println {
    () => { $crate::print!("\n") };
    ($($arg:tt)+) => { $crate::show(::std::format_args!($($arg)+), "\n") };
}

#[macro_export]
macro_rules! eprint {
    ($($arg:tt)+) => { $crate::print!($($arg)+) };
}

#[macro_export]
macro_rules! eprintln {
    ($($arg:tt)*) => { $crate::println!($($arg)*) };
}

#[macro_export]
macro_rules! dbg {
    () => { $crate::println!("[{}:{}]", ::std::file!(), ::std::line!()) };
    ($value:expr $(,)?) => {
        match $value {
            value => {
                let name = ::std::stringify!($value);
                $crate::println!("[{}:{}] {name} = {:#?}", ::std::file!(), ::std::line!(), &value);
                value
            }
        }
    };
    ($($value:expr),+ $(,)?) => { ($($crate::dbg!($value)),+,) };
}
