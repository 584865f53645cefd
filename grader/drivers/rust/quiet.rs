//! Stand-ins for the printing macros, which fall silent once nobody would read more.
//!
//! Dumping a tree once for each bit of a long text would otherwise time out, and debug
//! printing must cost no marks. The arguments are still evaluated; only formatting stops.

use std::fmt::Arguments;
use std::sync::atomic::{AtomicUsize, Ordering};

const MOST_PRINTS: usize = 200;

static PRINTS: AtomicUsize = AtomicUsize::new(0);

/// Prints `text` and `end`, unless enough has been printed.
#[inline(never)]
pub fn show(text: Arguments, end: &str) {
    if PRINTS.fetch_add(1, Ordering::Relaxed) < MOST_PRINTS {
        std::eprint!("{text}{end}");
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
